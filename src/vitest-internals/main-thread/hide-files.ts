// A `--project` filter can leave out every project that has our plugin, and Vitest then calls none of its hooks
// with the projects that are left. So these hooks are on Vitest's classes. They are the same in 3.2, 4.1 and 5.
import { readdirSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { TestProject, Vitest } from 'vitest/node'
import { attempt } from '../../shared/inputs.ts'
import { need } from '../missing.ts'

/** Whether a project must not take a file as one of its tests. */
export type HidingRule = (project: TestProject, file: string) => boolean

type Methods = Record<string, (this: never, ...args: never[]) => unknown>

/** The ways to a list of test files. `init` is Vitest 3.2's name for `standalone`. */
const ENTRY_POINTS = ['start', 'collect', 'globTestSpecifications', 'getRelevantTestSpecifications']
const OPTIONAL_ENTRY_POINTS = ['standalone', 'init', 'getModuleSpecifications']

/** The rules of configs whose Vitest has not shown itself yet. */
const pending: HidingRule[] = []
/** Keyed by Vite's server, which is replaced when the config changes. */
const rules = new WeakMap<object, HidingRule[]>()
const patched = new WeakSet<object>()

function around<This, Result>(
  prototype: object,
  name: string,
  replacement: (self: This, first: string, original: () => Result) => Result,
): void {
  const original = need((prototype as Methods)[name], `"${prototype.constructor.name}#${name}"`)
  ;(prototype as Methods)[name] = function (this: This, ...args: unknown[]) {
    return replacement(this, args[0] as string, () => Reflect.apply(original, this, args))
  }
}

function patchProjects(prototype: object): void {
  const isHidden = (project: TestProject, file: string): boolean =>
    rules.get(project.vitest.vite)?.some((rule) => rule(project, file)) ?? false
  for (const name of ['matchesTestGlob', '_isCachedTestFile'])
    around<TestProject, boolean>(prototype, name, (project, file, ask) => !isHidden(project, file) && ask())
  around<TestProject, ReturnType<TestProject['globTestFiles']>>(
    prototype,
    'globTestFiles',
    async (project, _, search) => {
      const found = await search()
      return { ...found, testFiles: found.testFiles.filter((file) => !isHidden(project, file)) }
    },
  )
}

/** Puts the rules that are waiting into force. */
export function applyHidingRules(vitest: Vitest): void {
  if (pending.length === 0 || vitest.projects.length === 0) return
  rules.set(vitest.vite, [...(rules.get(vitest.vite) ?? []), ...pending.splice(0)])
  const prototype = Object.getPrototypeOf(vitest.projects[0])
  if (!patched.has(prototype)) patchProjects(prototype)
  patched.add(prototype)
}

/** Vitest exports the class as a type alone. Its chunk is loaded already. */
export async function findVitestClass(): Promise<{ prototype: object }> {
  const chunks = join(dirname(createRequire(import.meta.url).resolve('vitest/package.json')), 'dist/chunks')
  const chunk = attempt(() => readdirSync(chunks))?.find((name) => /^cli-api\..*\.js$/.test(name))
  const exported = chunk ? await import(pathToFileURL(join(chunks, chunk)).href) : {}
  const classes = Object.values<{ name?: string; prototype: object }>(exported)
  return need(
    classes.find((each) => each?.name === 'Vitest'),
    'class "Vitest" in "dist/chunks/cli-api"',
  )
}

/** Adds a rule for the Vitest that is loading its config. */
export async function hideFiles(rule: HidingRule): Promise<void> {
  pending.push(rule)
  const { prototype } = await findVitestClass()
  if (patched.has(prototype)) return
  patched.add(prototype)
  for (const name of [...ENTRY_POINTS, ...OPTIONAL_ENTRY_POINTS.filter((each) => each in prototype)]) {
    around<Vitest, unknown>(prototype, name, (vitest, _, enter) => {
      applyHidingRules(vitest)
      return enter()
    })
  }
}
