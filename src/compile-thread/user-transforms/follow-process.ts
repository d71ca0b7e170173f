import childProcess from 'node:child_process'
import crypto from 'node:crypto'
import os from 'node:os'
// Importing this for the first time reads all of its properties, which must not be put down to a transform.
import process from 'node:process'
import workerThreads from 'node:worker_threads'
import type { Patches } from '../patches.ts'
import type { Recorder } from './recorder.ts'

const STEADY_OS =
  /^(arch|availableParallelism|endianness|homedir|hostname|machine|platform|release|tmpdir|type|version)$/

/** Functions whose results or effects no later run can check, by what a transform does in calling them. */
const UNFOLLOWED: [what: string, owner: object, names: RegExp][] = [
  ['started a child process', childProcess, /Sync$/],
  ['started a child process', childProcess.ChildProcess.prototype, /^spawn$/],
  ['started a thread', workerThreads, /^Worker$/],
  ['used the network', globalThis, /^(fetch|WebSocket|EventSource)$/],
  ['used native code', process, /^(dlopen|binding)$/],
  ['loaded an .env file', process, /^loadEnvFile$/],
  ['asked about its process', process, /^(uptime|\w+Usage|get\w*[ug]id|getgroups|umask|\w+Memory)$/],
  ['drew random numbers', Math, /^random$/],
  ['drew random numbers', crypto, /^(random|generate)/],
  ['drew random numbers', Object.getPrototypeOf(globalThis.crypto), /^(getRandomValues|randomUUID)$/],
  ['drew random numbers', Object.getPrototypeOf(globalThis.crypto.subtle), /^generateKey$/],
  ['read the clock', Date, /^now$/],
  ['read the clock', Object.getPrototypeOf(performance), /^(now|mark|measure)$/],
]

/** The transforms get a copy, so that what they set reaches no other build. */
function followEnvironment(patches: Patches, recorder: Recorder): void {
  const real = process.env
  const copy = { ...real }
  function look(name?: string | symbol): NodeJS.ProcessEnv {
    if (recorder.isIgnoring) return real
    if (name === undefined) recorder.note('environment')
    else if (typeof name === 'string' && !('environment:' in recorder.inputs)) recorder.note('env', name)
    return copy
  }
  // `util.inspect` and `console.log` go around a proxy's traps, to its target.
  const target = { [Symbol.for('nodejs.util.inspect.custom')]: () => look() }
  const env = new Proxy(target, {
    get: (_, name) => Reflect.get(look(name), name),
    has: (_, name) => Reflect.has(look(name), name),
    getOwnPropertyDescriptor: (_, name) => Reflect.getOwnPropertyDescriptor(look(name), name),
    ownKeys: () => Reflect.ownKeys(look()),
    set: (_, name, value) => Reflect.set(copy, name, String(value)),
    defineProperty: (_, name, descriptor) => Reflect.defineProperty(copy, name, descriptor),
    deleteProperty: (_, name) => Reflect.deleteProperty(copy, name),
  })
  patches.set(process, 'env', env)
}

/** Follows what a transform can learn from anywhere but files and modules. */
export function followProcess(patches: Patches, recorder: Recorder): void {
  followEnvironment(patches, recorder)
  recorder.note('node')

  for (const [what, owner, names] of UNFOLLOWED) {
    for (const name of Object.getOwnPropertyNames(owner).filter((each) => names.test(each)))
      patches.watch(owner, name, () => recorder.cannotFollow(what))
  }
  for (const name of Object.keys(os)) {
    patches.watch(os, name, () =>
      STEADY_OS.test(name) ? recorder.note('os', name) : recorder.cannotFollow(`called os.${name}`),
    )
  }
  for (const name of ['pid', 'ppid', 'title', 'execPath'] as const) {
    const value = process[name]
    const get = (): unknown => {
      if (recorder.inTransform) recorder.cannotFollow(`read process.${name}`)
      return value
    }
    patches.define(process, name, { get, set() {} })
  }

  const readClock = (): void => void (recorder.inTransform && recorder.cannotFollow('read the clock'))
  patches.watch(globalThis, 'Date', (...args) => args.length === 0 && readClock())
  patches.watch(process.hrtime, 'bigint', readClock)
  patches.watch(process, 'hrtime', readClock)
  patches.watch(process, 'cwd', () => recorder.inTransform && recorder.note('cwd'))
}
