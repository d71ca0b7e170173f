import { inspect } from 'node:util'
import { PACKAGE_NAME } from '../../shared/package.ts'
import type { BindingOptions, EngineOptions, Options } from './options.ts'

export const ENGINE_NAMES = ['chromium', 'firefox', 'webkit', 'node'] as const

type Rule = (value: unknown, path: string) => void

export const optionError = (message: string): Error => new Error(`${PACKAGE_NAME}: ${message}`)

const rule =
  (expected: string, test: (value: any) => boolean): Rule =>
  (value, path) => {
    if (!test(value)) throw optionError(`${path} must be ${expected}, not ${inspect(value)}.`)
  }

const isObject = (value: unknown): boolean =>
  typeof value === 'object' && value !== null && !Array.isArray(value)
const isText = (value: unknown): boolean => typeof value === 'string' && value !== ''

const record =
  (rules: Record<string, Rule>): Rule =>
  (value, path) => {
    rule('an object', isObject)(value, path)
    for (const [key, each] of Object.entries(value as object)) {
      if (!Object.hasOwn(rules, key))
        throw optionError(`${path} has no "${key}". It takes: ${Object.keys(rules).join(', ')}.`)
      if (each !== undefined) rules[key](each, `${path}.${key}`)
    }
  }

const text = rule('a string', isText)
const texts = rule('an array of strings', (value) => Array.isArray(value) && value.every(isText))
const flag = rule('true or false', (value) => typeof value === 'boolean')
const pages = rule(
  'a whole number of 64 KiB pages, from 1 to 65536',
  (value) => Number.isInteger(value) && value >= 1 && value <= 65_536,
)
const engineName = rule(`one of ${ENGINE_NAMES.join(', ')}`, (value) => ENGINE_NAMES.includes(value))

const engineOptions = record({
  engine: engineName,
  name: text,
  executablePath: text,
  launchOptions: rule('an object', isObject),
  connect: rule('an address or { wsEndpoint }', (value) => isText(value?.wsEndpoint ?? value)),
  testTimeout: rule('a number of milliseconds', (value) => typeof value === 'number' && value >= 0),
  target: text,
  compilerFlags: texts,
} satisfies Record<keyof EngineOptions, Rule>)

const engines: Rule = (value, path) => {
  rule(
    `an array with at least one of ${ENGINE_NAMES.join(', ')}`,
    (list) => Array.isArray(list) && list.length > 0,
  )(value, path)
  const names = (value as EngineOptions[]).map((each, index) => {
    if (isObject(each)) engineOptions(each, `${path}[${index}]`)
    engineName(isObject(each) ? each.engine : each, `${path}[${index}]${isObject(each) ? '.engine' : ''}`)
    return each.name ?? each.engine ?? each
  })
  const repeated = names.find((name, index) => names.indexOf(name) < index)
  if (repeated) throw optionError(`${path} has "${repeated}" twice. Give each its own name.`)
}

const isCString = (value: unknown): boolean => typeof value === 'string' && !value.includes('\0')
const wasiOptions = record({
  args: rule('an array of strings', (value) => Array.isArray(value) && value.every(isCString)),
  env: rule(
    'an object of strings, with no "=" in a name',
    (value) =>
      isObject(value) &&
      Object.entries(value).every(
        ([name, each]) => isCString(name) && !name.includes('=') && isCString(each),
      ),
  ),
})

const wasi: Rule = (value, path) => {
  rule('{ args, env } or false', (each) => each === false || isObject(each))(value, path)
  if (value) wasiOptions(value, path)
}

const bindingOptions = record({ entry: text, target: text, compilerFlags: texts } satisfies Record<
  keyof BindingOptions,
  Rule
>)

const bindings: Rule = (value, path) => {
  rule("an object such as { 'build/release.js': 'assembly/index.ts' }", isObject)(value, path)
  for (const [file, each] of Object.entries(value as object)) {
    if (!file.endsWith('.js'))
      throw optionError(
        `${path} has "${file}", but its keys are the .js files that asc generates, such as "build/release.js".`,
      )
    const place = `${path}['${file}']`
    rule('the path of an entry, or { entry, target, compilerFlags }', (given) =>
      isText(given?.entry ?? given),
    )(each, place)
    if (isObject(each)) bindingOptions(each, place)
  }
}

const allOptions = record({
  engines,
  include: texts,
  exclude: texts,
  sources: texts,
  asconfig: rule('a path or false', (value) => value === false || isText(value)),
  target: text,
  compilerFlags: texts,
  imports: text,
  bindings,
  files: texts,
  wasi,
  memory: record({ initial: pages, maximum: pages }),
  globals: flag,
  compat: rule("'as-pect'", (value) => value === 'as-pect'),
  cache: flag,
  resultCache: flag,
} satisfies Record<keyof Options, Rule>)

export function validateOptions(options: Options): void {
  allOptions(options, 'options')
  const { initial = 0, maximum = Infinity } = options.memory ?? {}
  if (initial > maximum)
    throw optionError(`options.memory.initial (${initial}) is above its maximum (${maximum}).`)
  if (options.asconfig !== false) return
  const index = options.engines?.findIndex((each) => typeof each === 'object' && each.target) ?? -1
  const owner = options.target ? 'options' : index >= 0 && `options.engines[${index}]`
  if (owner) throw optionError(`${owner}.target needs an asconfig, but options.asconfig is false.`)
}
