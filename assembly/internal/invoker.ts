import { TestContext } from '../context'

// The runner calls every callback through an invoker: a table entry that takes the callback's
// address and the attempt number, whatever the callback's own signature is.

export function invoker<F>(): u32 {
  const invoke = (target: usize, attempt: i32): void => {
    // @ts-ignore: F is a function
    if (lengthof<F>() == 0) changetype<F>(target)()
    // @ts-ignore: F is a function
    else callWithArgument(changetype<F>(target), attempt)
  }
  return invoke.index
}

/** Passes no argument, so that the callback's optional parameters get their defaults. */
export function plainInvoker<F>(): u32 {
  const invoke = (target: usize, _attempt: i32): void => {
    // @ts-ignore: F is a function
    changetype<nonnull<F>>(target)()
  }
  return invoke.index
}

function callWithArgument<P, R = void>(callback: (argument: P) => R, attempt: i32): void {
  // @ts-ignore: only one branch is compiled
  if (isInteger<P>()) callback(<P>attempt)
  // @ts-ignore: only one branch is compiled
  else callback(new TestContext())
}
