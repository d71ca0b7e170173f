import { join, relative } from 'node:path'
import type { Check, Image } from '../../../protocol.ts'
import { type BaselineName, baselineFileName, baselineFolder } from '../../shared/baseline-path.ts'
import { matchBaseline } from './match.ts'
import { type Bitmap, encodePng, toBitmap } from '../../shared/png.ts'
import { hash } from '../../shared/hash.ts'
import { writeAtomically } from '../../shared/write-atomically.ts'
import { forbidPassing } from '../../vitest-internals/worker/tasks.ts'
import type { Attempt } from '../attempt.ts'
import { testPath } from '../test-path.ts'

type ScreenshotCheck = Extract<Check, { kind: 'screenshot' }>

/** Inline, so that a blob or HTML report is whole in itself. */
async function attach({ context }: Attempt, title: string, png: Buffer): Promise<void> {
  await context.annotate(title, 'screenshot', { contentType: 'image/png', body: png.toString('base64') })
}

export const attachCanvas = (attempt: Attempt, image: Image): Promise<void> =>
  attach(attempt, 'canvas', encodePng(toBitmap(image)))

/** Attaches the images, and saves them for those who read a terminal. Returns where. */
async function publish(
  attempt: Attempt,
  fileName: string,
  images: Record<string, Bitmap | undefined>,
): Promise<string[]> {
  const { file, settings } = attempt
  const lines: string[] = []
  for (const [role, image] of Object.entries(images)) {
    if (!image) continue
    const png = encodePng(image)
    await attach(attempt, role, png)
    if (role === 'reference') continue
    const folder = join(settings.attachmentsDir, hash(`${file} ${settings.engineName}`).slice(0, 8))
    const saved = join(folder, fileName.replace(/png$/, `${role}.png`))
    writeAtomically(saved, png)
    lines.push(`  ${role}: ${relative('.', saved)}`)
  }
  return lines
}

export async function checkScreenshot(
  attempt: Attempt,
  check: ScreenshotCheck,
  earlier: Check[],
): Promise<void> {
  const { context, file, session, settings } = attempt
  const { subject, name, tolerance } = check
  const image =
    subject.kind !== 'markup'
      ? subject.image
      : await session.photograph(subject.html).catch((error) => {
          forbidPassing(context)
          throw error
        })

  const baseline: BaselineName = {
    test: testPath(context.task),
    shot: [name, earlier.filter((each) => each.kind === 'screenshot' && each.name === name).length + 1],
    renderer:
      subject.kind === 'pixels' ? undefined : { engine: settings.engineName, platform: process.platform },
  }
  const fileName = baselineFileName(baseline)
  const path = join(baselineFolder(file), fileName)
  const rejection = await matchBaseline({
    file: path,
    shownPath: relative('.', path),
    actual: toBitmap(image),
    tolerance,
    update: settings.update,
    claim: (existed) => session.claim(path, existed),
  })
  if (!rejection) return

  if (rejection.isUnjudged) forbidPassing(context)
  throw new Error([rejection.message, ...(await publish(attempt, fileName, rejection.images))].join('\n'))
}
