// How the runner and the binary passes reach into a module.
import { retain } from './give'

export function __vitest_call(invoker: u32, target: usize, attempt: i32): void {
  call_indirect<void>(invoker, target, attempt)
}

// A trap unwinds the engine's stack but not the shadow stack, so the runner resets that.
export function __vitest_getStack(): usize {
  return __stack_pointer
}

export function __vitest_setStack(pointer: usize): void {
  // @ts-ignore: mutable, whatever the typings say
  __stack_pointer = pointer
}

export function __vitest_dataEnd(): usize {
  return __data_end
}

// asc's message for this is lost, as it is added after the static data is laid out.
export function __vitest_stackOverflowed(): bool {
  return __stack_pointer < __data_end
}

export function __vitest_new(size: usize, id: u32): usize {
  // @ts-ignore: part of every runtime
  return __new(size, id)
}

/** A typed array of class `id`, over a new buffer. */
export function __vitest_newView(size: usize, id: u32): usize {
  // The typed local keeps the buffer alive while the view is allocated.
  const buffer = changetype<ArrayBuffer>(__vitest_new(size, idof<ArrayBuffer>()))
  const view = __vitest_new(offsetof<Uint8Array>(), id)
  store<usize>(view, changetype<usize>(buffer), offsetof<Uint8Array>('buffer'))
  store<usize>(view, changetype<usize>(buffer), offsetof<Uint8Array>('dataStart'))
  store<usize>(view, size, offsetof<Uint8Array>('byteLength'))
  // @ts-ignore: part of every runtime
  __link(view, changetype<usize>(buffer), false)
  return view
}

export function __vitest_retain(address: usize): usize {
  return retain(address)
}

// asc's glue pins what it is building, and what JavaScript refers to. A custom runtime may have no pins.
export function __vitest_pin(address: usize): usize {
  // @ts-ignore: part of the runtime
  return isDefined(__pin) ? __pin(address) : address
}

export function __vitest_unpin(address: usize): void {
  // @ts-ignore: part of the runtime
  if (isDefined(__unpin)) __unpin(address)
}

// The binary passes write the bodies of these three.
export function __vitest_saveGlobals(): void {}

export function __vitest_loadGlobals(): void {}

export function __vitest_position(_functionIndex: i32): i32 {
  return 0
}
