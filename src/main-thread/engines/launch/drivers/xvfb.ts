import { randomBytes } from 'node:crypto'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Launch } from './driver.ts'
import { readUntil } from './read-until.ts'

/** Starts a virtual display that only this browser can use. Returns the variables that lead a client to it. */
export async function startXvfb(
  executable: string,
  { width, height }: Launch['viewport'],
  { env, scope }: Pick<Launch, 'env' | 'scope'>,
): Promise<NodeJS.ProcessEnv> {
  const authority = join(scope.directory, 'Xauthority')
  writeFileSync(authority, authorityEntry(randomBytes(16)), { mode: 0o600 })
  const args = [
    ['-displayfd', '1'],
    ['-auth', authority],
    ['-screen', '0', `${width}x${height}x24`],
    // That leaves Linux's abstract socket, which has no file to outlive a killed server.
    ['-nolisten', 'tcp'],
    ['-nolisten', 'unix'],
    ['-noreset'],
  ]
  const number = await readUntil(scope.spawn(executable, args.flat(), env).stdout!, /(\d+)\n/)
  return { DISPLAY: `:${number}`, XAUTHORITY: authority, GDK_BACKEND: 'x11', WAYLAND_DISPLAY: undefined }
}

/** An Xauthority record for any host and display, as the display's number is not known yet. */
function authorityEntry(cookie: Buffer): Buffer {
  const anyFamily = Buffer.of(0xff, 0xff)
  const fields = [Buffer.of(), Buffer.of(), Buffer.from('MIT-MAGIC-COOKIE-1'), cookie]
  return Buffer.concat([anyFamily, ...fields.flatMap((field) => [Buffer.of(0, field.length), field])])
}
