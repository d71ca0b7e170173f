import fs from 'node:fs'
import { type PathKind, attempt } from '../../shared/inputs.ts'
import { fileFunctions, pathOf } from '../file-functions.ts'
import type { Patches } from '../patches.ts'
import type { Recorder } from './recorder.ts'

/** What each function of `fs` finds out about its path. Any that is not named in this file stops caching. */
const READS: Record<string, PathKind[]> = {
  readFile: ['file'],
  openAsBlob: ['file'],
  // Whoever has the open file can ask for its size and times too.
  open: ['file', 'stat'],
  readdir: ['folder'],
  opendir: ['folder'],
  stat: ['stat'],
  lstat: ['stat'],
  access: ['access'],
  exists: ['access'],
  realpath: ['link'],
  readlink: ['link'],
}
/** These work on what `open` gave, or call it themselves. */
const AFTER_OPEN = /^(read|readv|fstat|close|createReadStream)$/
const WRITES = /^(write|writev|writeFile|appendFile)$/
const [STDIN, STDOUT, STDERR] = [0, 1, 2]

function opensToWrite(flags: unknown): boolean {
  const { O_WRONLY, O_RDWR, O_CREAT } = fs.constants
  if (typeof flags === 'number') return (flags & (O_WRONLY | O_RDWR | O_CREAT)) !== 0
  return typeof flags === 'string' && /[wa+]/.test(flags)
}

export function followFiles(patches: Patches, recorder: Recorder): void {
  function note(name: string, subject: unknown, options?: { recursive?: boolean }): void {
    if (subject === STDIN) return recorder.cannotFollow('read the standard input')
    if (AFTER_OPEN.test(name) || (WRITES.test(name) && (subject === STDOUT || subject === STDERR))) return
    // A cached build would not write the files again.
    if (!Object.hasOwn(READS, name)) return recorder.cannotFollow(`called fs.${name}`)
    if (name === 'open' && opensToWrite(options)) return recorder.cannotFollow('opened a file to write to it')

    const path = pathOf(subject)
    if (path === undefined) return
    for (const kind of READS[name]) {
      const found = recorder.notePath(kind === 'folder' && options?.recursive ? 'tree' : kind, path)
      if (kind === 'file' && !found && isDevice(path)) recorder.cannotFollow(`read ${path}`)
    }
  }

  const isDevice = (path: string): boolean =>
    recorder.ignore(() => {
      const stats = attempt(() => fs.statSync(path))
      return stats !== null && !stats.isFile() && !stats.isDirectory()
    })

  for (const { owner, key, name } of fileFunctions()) {
    patches.wrap(owner, key, (call, args) => {
      if (recorder.isIgnoring) return call(...args)
      note(name, args[0], args[1])
      // Node builds some of these functions from others.
      return recorder.ignore(() => call(...args))
    })
  }
}
