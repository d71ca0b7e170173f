import { TestContext } from '../context'
import { TestOptions } from '../options'
import { give, retain } from './give'
import { invoker } from './invoker'
import * as host from './vitest'

/** A test's body. It may take the attempt number, from 0, or a `TestContext`. */
export type TestCallback = (attempt?: i32) => void
export type SuiteCallback = () => void
export type TestRowCallback<T> = (value: T, context: TestContext) => void
export type SuiteRowCallback<T> = (value: T) => void

/** Takes the callback and the options (or a timeout) in either order. No callback makes a todo. */
export function register<A, B>(kind: string, mode: string, name: string, first: A, second: B): void {
  if (isFunction<A>()) {
    give(second)
    host.register(kind, mode, name, -1, invoker<A>(), changetype<usize>(first))
  } else if (isFunction<B>()) {
    give(first)
    host.register(kind, mode, name, -1, invoker<B>(), changetype<usize>(second))
  } else {
    give(first)
    host.register(kind, 'todo', name, -1, 0, 0)
  }
}

class Row<T, F> {
  constructor(
    public value: T,
    public callback: F,
  ) {}
}

export function registerRows<T, F>(
  kind: string,
  mode: string,
  cases: T[],
  name: string,
  callback: F,
  options: TestOptions | null,
): void {
  const invoke = (target: usize, _attempt: i32): void => {
    const row = changetype<Row<T, F>>(target)
    // @ts-ignore: F is a function
    if (lengthof<F>() == 1) row.callback(row.value)
    // @ts-ignore: F is a function
    else row.callback(row.value, new TestContext())
  }
  for (let index = 0; index < cases.length; index++) {
    const row = new Row<T, F>(cases[index], callback)
    const target = retain(changetype<usize>(row))
    give(options)
    give(row.value)
    host.register(kind, mode, name, index, invoke.index, target)
  }
}
