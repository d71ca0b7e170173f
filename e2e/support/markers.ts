import { globSync } from 'tinyglobby'
import { expect } from 'vitest'

const MARKER = /\/\/ (?:(skipped)|fails(?: (in \w+|with no line))?: (.+))$/

function markersOf(source, file) {
  return source.split('\n').flatMap((text, index) => {
    const [marker, skipped, place, message] = MARKER.exec(text) ?? []
    if (!marker && /\/\/ (fails|skipped)\b/.test(text))
      throw new Error(`${file} has a malformed marker: ${text}`)
    return marker ? [{ skipped, place, message, line: index + 1 }] : []
  })
}

/** Where a frame is, in the form that `marker` uses. A function's lines run to its closing brace. */
function placeOf(project, frame, marker) {
  if (!frame) return 'with no line'
  if (!marker?.place?.startsWith('in ')) return `${frame.file}:${frame.line}`
  const upToFrame = project.read(frame.file).split('\n').slice(0, frame.line).join('\n')
  const [, name] = /function (\w+)[^\n]*$/m.exec(upToFrame.split(/^\}\n/m).at(-1)) ?? []
  return name ? `in ${name}` : `${frame.file}:${frame.line}`
}

/** What a report says of a test or file, in the terms of the markers that it should match. */
function compare(project, subject, markers, file) {
  const failing = markers.filter(({ skipped }) => !skipped)
  const expected = {
    state: failing.length > 0 ? 'failed' : markers.length > 0 ? 'skipped' : 'passed',
    errors: failing.map(({ place, message, line }) => ({
      text: expect.stringContaining(message),
      at: place ?? `${file}:${line}`,
    })),
  }
  // A test that passed on a retry keeps the errors of its earlier attempts.
  const errors = subject.state === 'passed' ? [] : subject.errors
  const actual = {
    state: subject.state,
    errors: errors.map(({ name, message, frames }, index) => ({
      text: `${name}: ${message}`,
      at: placeOf(project, frames[0], failing[index]),
    })),
  }
  expect.soft(actual, `${subject.project} ${file} ${subject.name ?? ''}`).toEqual(expected)
}

/**
 * Holds a run to its fixtures' comments: "fails: <text>" on the line of the first frame,
 * "fails in <the function of the first frame>: <text>", "fails with no line: <text>", or "skipped".
 * A test with none must pass. Files under `broken/` fail whole.
 */
export function expectMarkedVerdicts(project, result, engine) {
  const files = globSync('**/*.as.test.ts', { cwd: project.root, ignore: 'node_modules' })
  expect(files).not.toHaveLength(0)
  for (const file of files) {
    const source = project.read(file)
    const markers = markersOf(source, file)
    const tests = result.tests.filter((test) => test.file === file && test.project === `as:${engine}`)
    if (file.includes('broken/')) {
      compare(project, result.file(file, engine), markers, file)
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
    expect
      .soft(
        markers.filter(({ line }) => line < starts[0]),
        `markers of no test in ${file}`,
      )
      .toEqual([])
    for (const test of tests) {
      const end = starts.find((line) => line > test.location.line) ?? Infinity
      compare(
        project,
        test,
        markers.filter(({ line }) => line >= test.location.line && line < end),
        file,
      )
    }
  }
}
