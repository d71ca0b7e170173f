import fs from 'node:fs'
import os from 'node:os'
import { join, resolve } from 'node:path'
import { hash } from './hash.ts'
import { outlineOf } from './outline.ts'
import { absolutePath, relativePath } from './paths.ts'
import { readText } from './read-text.ts'

/**
 * All that a build looked at, as `<kind>:<name>`, with a hash of what it found. What it looked for in vain
 * is null, since a new file can change what an import means. No value is kept in the clear.
 */
export type Inputs = Record<string, string | null>

export function attempt<T>(read: () => T): T | null {
  try {
    return read()
  } catch {
    return null
  }
}

export const hashOrNull = (content: string | Uint8Array | null | undefined): string | null =>
  content === null || content === undefined ? null : hash(content)

function list(folder: string, recursive: boolean): string {
  const describe = (entry: fs.Dirent): string => {
    if (!entry.isDirectory()) return entry.name + (entry.isSymbolicLink() ? '//link' : '')
    return `${entry.name}/(${recursive ? list(join(folder, entry.name), true) : ''})`
  }
  return fs.readdirSync(folder, { withFileTypes: true }).map(describe).toSorted().join('/')
}

/** The kinds of input that are named by a path from the root, and how to look at each. */
const AT_PATH = {
  // Reading a device or a pipe might never end.
  file: (path) => (fs.statSync(path, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(path) : null),
  outline: (path) => JSON.stringify(outlineOf(readText(path))),
  folder: (path) => list(path, false),
  tree: (path) => list(path, true),
  access: (path) => fs.statSync(path, { throwIfNoEntry: false })?.mode.toString() ?? null,
  link: (path, root) =>
    [attempt(() => fs.readlinkSync(path)), attempt(() => relativePath(root, fs.realpathSync(path)))].join(),
  stat: (path) =>
    JSON.stringify(
      [fs.lstatSync(path), attempt(() => fs.statSync(path))].map(
        (stats) => stats && [stats.mode, stats.size, stats.ino, stats.mtimeMs, stats.ctimeMs],
      ),
    ),
} satisfies Record<string, (path: string, root: string) => string | Uint8Array | null>

/** These shape what Node does without a script asking for them. */
const NODE_VARIABLES = ['NODE_OPTIONS', 'NODE_PATH', 'TZ', 'LANG', 'LC_ALL']

const ELSEWHERE = {
  env: (name) => process.env[name],
  environment: () => JSON.stringify(Object.entries(process.env).toSorted()),
  cwd: (_, root) => root,
  os: (name) => JSON.stringify(Reflect.get(os, name)()),
  node: () =>
    JSON.stringify([
      process.version,
      process.platform,
      process.arch,
      NODE_VARIABLES.map((name) => process.env[name]),
    ]),
} satisfies Record<string, (name: string, root: string) => string | undefined>

export type PathKind = keyof typeof AT_PATH
export type InputKind = PathKind | keyof typeof ELSEWHERE

function parse(input: string): [kind: string, name: string] {
  const colon = input.indexOf(':')
  return [input.slice(0, colon), input.slice(colon + 1)]
}

export function currentHash(root: string, input: string): string | null {
  const [kind, name] = parse(input)
  return hashOrNull(
    attempt(() =>
      kind in AT_PATH
        ? AT_PATH[kind as PathKind](resolve(root, name), root)
        : ELSEWHERE[kind as keyof typeof ELSEWHERE](name, root),
    ),
  )
}

export const areCurrent = (root: string, inputs: Inputs): boolean =>
  Object.entries(inputs).every(([input, known]) => currentHash(root, input) === known)

/** The input of a build that depends on something which cannot be looked at again, such as a child process. */
export const unfollowed = (reason: string): Inputs => ({ [`unfollowed:${reason}`]: null })

/** Why a build with these inputs serves one run only. It is empty if the build can be cached. */
export const reasonsNotToCache = (inputs: Inputs): string[] =>
  Object.keys(inputs)
    .map(parse)
    .flatMap(([kind, reason]) => (kind === 'unfollowed' ? [reason] : []))

/** The absolute paths of the files among the inputs, with those of missing ones unless `onlyFound`. */
export function inputFiles(root: string, inputs: Inputs, onlyFound: boolean): string[] {
  const files = Object.entries(inputs).flatMap(([input, known]) => {
    const [kind, name] = parse(input)
    if (!['file', 'stat', 'access'].includes(kind) || (known === null && onlyFound)) return []
    const file = absolutePath(root, name)
    return kind !== 'file' && attempt(() => fs.statSync(file).isDirectory()) ? [] : [file]
  })
  return [...new Set(files)]
}

/** Whether a build should be repeated now that `file` was edited, made or deleted. */
export function isAffectedBy(root: string, inputs: Inputs, file: string): boolean {
  const path = relativePath(root, file)
  if (`file:${path}` in inputs) return true
  return Object.entries(inputs).some(([input, known]) => {
    const [kind, name] = parse(input)
    const isOnTheWay = name === '' || `${path}/`.startsWith(`${name}/`)
    return kind in AT_PATH && isOnTheWay && currentHash(root, input) !== known
  })
}
