// @ts-nocheck: what F offers is known only when asc compiles a call
import { TestContext } from '../context'
import { give } from '../internal/give'
import * as host from '../internal/vitest'
import { Gen } from './gen'

/** A property's body, which runs once for each case. It may take a `TestContext` after the `Gen`. */
export type PropertyCallback = (g: Gen) => void

function propertyInvoker<F>(): u32 {
  const invoke = (target: usize, _attempt: i32): void => {
    if (lengthof<F>() == 1) changetype<F>(target)(new Gen())
    else changetype<F>(target)(new Gen(), new TestContext())
  }
  return invoke.index
}

/** Takes the callback and the options (or a timeout) in either order. No callback makes a todo. */
export function registerProperty<A, B>(mode: string, name: string, first: A, second: B): void {
  if (isFunction<A>()) {
    give(second)
    host.register('property', mode, name, -1, propertyInvoker<A>(), changetype<usize>(first))
  } else if (isFunction<B>()) {
    give(first)
    host.register('property', mode, name, -1, propertyInvoker<B>(), changetype<usize>(second))
  } else {
    give(first)
    host.register('property', 'todo', name, -1, 0, 0)
  }
}
