// as-pect's suites, tests and hooks.
import { HookCallback } from '../hooks'
import { give } from '../internal/give'
import { invoker } from '../internal/invoker'
import { register } from '../internal/register'
import * as host from '../internal/vitest'
import { expect } from './expectation'

type Invoke = (target: usize, attempt: i32) => void

class Inner {
  constructor(
    public invoke: Invoke,
    public callback: () => void,
  ) {}
}

/** What the running test has declared, or null outside a test. Vitest's tree is fixed by then. */
let inner: Inner[] | null = null

function runWithInner(target: usize, _attempt: i32): void {
  const declared = new Array<Inner>()
  inner = declared
  changetype<() => void>(target)()
  for (let index = 0; index < declared.length; index++) {
    const each = declared[index]
    each.invoke(changetype<usize>(each.callback), 0)
  }
  inner = null
}

// Unlike `test.fails`, this lets a failing hook or a timeout fail the test.
function runThrowing(target: usize, _attempt: i32): void {
  inner = []
  expect(changetype<() => void>(target)).toThrow()
  inner = null
}

function add(kind: string, mode: string, name: string, invoke: Invoke, callback: () => void): void {
  const declared = inner
  if (declared) {
    declared.push(new Inner(invoke, callback))
    return
  }
  give(-1)
  const index = kind == 'suite' ? invoker<() => void>() : invoke.index
  host.register(kind, mode, name, -1, index, changetype<usize>(callback))
}

function nothing(): void {}

export function describe(name: string = '', callback: () => void = nothing): void {
  add('suite', 'late', name, runWithInner, callback)
}

export function test(name: string, callback: () => void): void {
  add('test', 'run', name, runWithInner, callback)
}

/** A test that passes only if it throws. */
export function throws(name: string, callback: () => void, _label: string | null = null): void {
  add('test', 'run', name, runThrowing, callback)
}

export function xtest(name: string, callback: () => void): void {
  if (!inner) register('test', 'skip', name, callback, -1)
}

export function todo(name: string): void {
  if (!inner) register('test', 'todo', name, -1, -1)
}

export function beforeAll(callback: HookCallback, timeout: i32 = -1): void {
  host.hook('beforeAll', timeout, invoker<HookCallback>(), changetype<usize>(callback))
}

export function afterAll(callback: HookCallback, timeout: i32 = -1): void {
  host.hook('asPectAfterAll', timeout, invoker<HookCallback>(), changetype<usize>(callback))
}

export function beforeEach<F = HookCallback>(callback: F, timeout: i32 = -1): void {
  host.hook('beforeEach', timeout, invoker<F>(), changetype<usize>(callback))
}

export function afterEach<F = HookCallback>(callback: F, timeout: i32 = -1): void {
  host.hook('asPectAfterEach', timeout, invoker<F>(), changetype<usize>(callback))
}
