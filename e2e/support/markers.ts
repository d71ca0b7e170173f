import { globSync } from 'tinyglobby'
import { expect } from 'vitest'

const MARKER = /\/\/ (fails|fails from elsewhere|skipped)(?:: (.*))?$/

function markersOf(source) {
  return source.split('\n').flatMap((text, index) => {
    const [, kind, message] = MARKER.exec(text) ?? []
    return kind ? [{ kind, message, line: index + 1 }] : []
  })
}

/** What a report says of a test or file, in the terms of the markers that it should match. */
function compare(subject, markers, file) {
  const failing = markers.filter(({ kind }) => kind !== 'skipped')
  const expected = {
    state: failing.length > 0 ? 'failed' : markers.length > 0 ? 'skipped' : 'passed',
    errors: failing.map(({ kind, message, line }) => ({
      text: expect.stringContaining(message),
      at: kind === 'fails' ? `${file}:${line}` : expect.any(String),
    })),
  }
  const errors = subject.state === 'passed' ? [] : subject.errors
  const actual = {
    state: subject.state,
    errors: errors.map(({ name, message, frames: [first] }) => ({
      text: `${name}: ${message}`,
      at: `${first?.file}:${first?.line}`,
    })),
  }
  expect.soft(actual, `${subject.project} ${file} ${subject.name ?? ''}`).toEqual(expected)
}

/**
 * Holds a run to its fixtures' comments: "fails: <text>" on the line of the first frame,
 * "fails from elsewhere: <text>", or "skipped". A test with none must pass. Files under `broken/` fail whole.
 */
export function expectMarkedVerdicts(project, result, engine) {
  const files = globSync('**/*.as.test.ts', { cwd: project.root, ignore: 'node_modules' })
  expect(files).not.toHaveLength(0)
  for (const file of files) {
    const source = project.read(file)
    const markers = markersOf(source)
    const tests = result.tests.filter((test) => test.file === file && test.project === `as:${engine}`)
    if (file.includes('broken/')) {
      compare(result.file(file, engine), markers, file)
      continue
    }

    expect.soft(result.file(file, engine).errors, `${engine} ${file}`).toEqual([])
    const starts = [...new Set(tests.map((test) => test.location.line))].toSorted((a, b) => a - b)
    const declared = source
      .split('\n')
      .flatMap((text, index) =>
        /^\s*(test|it)(\.\w+)*\((?!'inner', \(\) => \{\}\))/.test(text) ? [index + 1] : [],
      )
    expect.soft(starts, `the lines of the tests of ${engine} ${file}`).toEqual(declared)
    for (const test of tests) {
      const end = starts.find((line) => line > test.location.line) ?? Infinity
      compare(
        test,
        markers.filter(({ line }) => line >= test.location.line && line < end),
        file,
      )
    }
  }
}
