import fs from 'node:fs'
import { createRequire, register, syncBuiltinESMExports } from 'node:module'
import { resolve } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'
import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads'
import { relativePath } from '../shared/paths.ts'
import { type Inputs, currentHash } from '../shared/inputs.ts'
import type { HookData } from './transform-hooks.ts'

const { cache: commonJsModules } = createRequire(import.meta.url)
let loadedModules: MessagePort | undefined

function registerHooks(ascFolder: string): MessagePort {
  const { port1, port2 } = new MessageChannel()
  const data: HookData = { port: port2, ascUrl: pathToFileURL(ascFolder).href }
  register('./transform-hooks.js', import.meta.url, { data, transferList: [port2] })
  return port1
}

/**
 * Until the returned function is called, notes what the user's transforms depend on:
 * their modules, the files they read and the environment variables they look at.
 */
export function watchTransforms(root: string, ascFolder: string): () => Inputs {
  const port = (loadedModules ??= registerHooks(ascFolder))
  const inputs = new Set<string>()
  const note = (kind: string, path: unknown): void => {
    const file = path instanceof URL || String(path).startsWith('file:') ? fileURLToPath(path as URL) : path
    if (typeof file === 'string') inputs.add(`${kind}:${relativePath(root, resolve(file))}`)
  }
  const watch = (owner: object, kind: string, names: string[]): (() => void)[] =>
    names.map((name) => {
      const original = Reflect.get(owner, name)
      Reflect.set(owner, name, (path: unknown, ...rest: unknown[]) => {
        note(kind, path)
        return original.call(owner, path, ...rest)
      })
      return () => void Reflect.set(owner, name, original)
    })
  const undo = [
    ...watch(fs, 'file', ['readFileSync', 'readFile', 'existsSync']),
    ...watch(fs, 'folder', ['readdirSync', 'readdir']),
    ...watch(fs.promises, 'file', ['readFile']),
    ...watch(fs.promises, 'folder', ['readdir']),
  ]
  syncBuiltinESMExports()

  const { env } = process
  process.env = new Proxy(env, {
    get(_, name) {
      if (typeof name === 'string') inputs.add(`env:${name}`)
      return Reflect.get(env, name)
    },
  })
  const before = new Set(Object.keys(commonJsModules))

  return () => {
    process.env = env
    for (const restore of undo) restore()
    syncBuiltinESMExports()
    for (let loaded; (loaded = receiveMessageOnPort(port));) note('file', loaded.message)
    for (const file of Object.keys(commonJsModules)) {
      if (before.has(file) || file.endsWith('.node')) continue
      note('file', file)
      delete commonJsModules[file]
    }
    return Object.fromEntries([...inputs].map((input) => [input, currentHash(root, input)]))
  }
}
