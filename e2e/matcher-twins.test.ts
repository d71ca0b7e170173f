import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { beforeAll, expect, test } from 'vitest'
import { readVerdicts, sourceOf } from './oracles/verdict-table.ts'
import { DIFFERENCES } from './oracles/vitest-differences.ts'
import { DECLARATIONS, ROWS, SCOPE } from './oracles/vitest-table.ts'
import { API, REPO, config, createProject } from './run.ts'

// The matchers are the same JavaScript in every engine, so one is enough unless E2E_ENGINE names another.
const engines = [process.env.E2E_ENGINE ?? 'node']
const read = (path) => readFileSync(join(REPO, path), 'utf8')

/** The matcher's name and its arguments, as JavaScript has them. */
function parse({ call, operand }) {
  const [, name, list] = /^(\w+)\((.*)\)$/.exec(call.replace(/<(\w+)>\(\)/, '($1)'))
  const evaluate = new Function('b', ...Object.keys(SCOPE), `return [${list}]`)
  return { name, given: evaluate(operand?.value, ...Object.values(SCOPE)) }
}

function passesInVitest({ subject, negated, name, given }) {
  const plain = expect(subject.value)
  try {
    ;(negated ? plain.not : plain)[name](...given)
    return true
  } catch {
    return false
  }
}

function judge(assertion) {
  const { subject, negated, name, given } = assertion
  const vitest = passesInVitest(assertion)
  const listed = DIFFERENCES.find(
    (each) => each.matchers.includes(name) && each.applies(subject.value, given),
  )
  return {
    ...assertion,
    vitest,
    listed,
    wanted: listed ? listed.holds(subject.value, given) === !negated : vitest,
  }
}

let assertions
beforeAll(async () => {
  const { output } = await createProject({
    files: {
      'vitest.config.ts': config({ engines }, { testTimeout: 0 }),
      'a.as.test.ts': `import { beforeEach, entry, expect, test, vi } from '${API}'${DECLARATIONS}${sourceOf(ROWS)}`,
    },
  }).run()
  assertions = readVerdicts(ROWS, output).map((each) => judge({ ...each, ...parse(each) }))
})

test('every matcher gives Vitest’s verdict, or the one of a listed difference', () => {
  const wrong = assertions.filter(({ passed, wanted }) => passed !== wanted)
  expect(wrong.map(({ text, passed }) => `${text} ${passed ? 'passed' : 'failed'}`)).toEqual([])
})

test('the docs list those differences, and each is a real one', () => {
  const [, section] = /## Differences from Vitest\n(.*?)\n## /s.exec(read('docs/matchers.md'))
  const topics = [...section.matchAll(/^\| (\w.*?) +\|/gm)].slice(1).map(([, topic]) => topic)
  expect(new Set(topics)).toEqual(new Set(DIFFERENCES.map(({ topic }) => topic)))
  const real = new Set(
    assertions.filter(({ wanted, vitest }) => wanted !== vitest).map(({ listed }) => listed),
  )
  expect(DIFFERENCES.filter((each) => !real.has(each))).toEqual([])
})

test('the table has a pass and a failure of every matcher that Vitest has too', () => {
  const declared = (read('assembly/assertion.ts') + read('assembly/expect.ts')).match(/(?<=^  )to\w+/gm)
  const withoutTwin = /^(toBeFalsey|toBeFinite|toSatisfy|toMatch\w+)$/
  for (const name of declared.filter((each) => !withoutTwin.test(each))) {
    const seen = assertions
      .filter((each) => each.name === name)
      .map((each) => `${each.negated} ${each.passed}`)
    expect(new Set(seen).size, name).toBe(4)
  }
})
