import { expect } from 'vitest'

/** The hits of each file's functions and branches in a project's coverage report. */
export const hitsOf = (project) =>
  Object.fromEntries(
    Object.entries(JSON.parse(project.read('coverage/coverage-final.json'))).map(([file, { f, b }]) => [
      file.slice(project.root.length + 1),
      [Object.values(f), Object.values(b)],
    ]),
  )

/** The frames of each test of `fixtures/bindings/tests/errors.test.js`, down to the last in AssemblyScript. */
export const FRAMES = {
  abort: ['assembly/index.ts:9'],
  trap: ['assembly/numbers.ts:7'],
  library: ['assembly/index.ts:20'],
  host: ['src/host.js:2', 'assembly/index.ts:10'],
  start: ['assembly/numbers.ts:7', 'assembly/embedded.ts:8'],
}

/** Holds the frames that Vitest printed for one project's failing tests to `expected`. */
export function expectFrames(output, project, expected) {
  const failures = output.split(/^⎯+\[\d+\/\d+\]⎯/m)
  for (const [name, frames] of Object.entries(expected)) {
    const failure = failures.find((each) => each.includes(`|${project}| tests/errors.test.js > ${name}\n`))
    const printed = [...(failure ?? '').matchAll(/^ ❯ (?:\S+ )?((?:assembly|src|build)\/\S+:\d+):\d+$/gm)]
    expect
      .soft([...new Set(printed.map(([, place]) => place))], `${project} ${name}\n${failure}`)
      .toEqual(frames)
  }
}
