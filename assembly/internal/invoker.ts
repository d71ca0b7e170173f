// @ts-nocheck: F is a function, and only one branch for its signature is compiled
import { TestContext } from '../context'
import { give, retain } from './give'

// The runner calls every callback through an invoker: a table entry that takes the callback's
// address and the attempt number, whatever the callback's own signature is.

export function invoker<F>(): u32 {
  const invoke = (target: usize, attempt: i32): void => {
    call(changetype<F>(target), attempt)
  }
  return invoke.index
}

/** Passes no argument, so that the callback's optional parameters get their defaults. */
export function plainInvoker<F>(): u32 {
  const invoke = (target: usize, _attempt: i32): void => {
    changetype<nonnull<F>>(target)()
  }
  return invoke.index
}

/** For a hook that may return its teardown, which the runner is then given. */
export function setUpInvoker<F>(): u32 {
  if (!isFunction<returnof<F>>()) return invoker<F>()
  const invoke = (target: usize, attempt: i32): void => {
    const teardown = changetype<usize>(call(changetype<F>(target), attempt))
    if (!teardown) return
    retain(teardown)
    give(plainInvoker<returnof<F>>())
    give(teardown)
  }
  return invoke.index
}

function call<F>(callback: F, attempt: i32): returnof<F> {
  if (lengthof<F>() == 0) return callback()
  else return callWithArgument(callback, attempt)
}

function callWithArgument<P, R = void>(callback: (argument: P) => R, attempt: i32): R {
  if (isInteger<P>()) return callback(<P>attempt)
  else return callback(new TestContext())
}
