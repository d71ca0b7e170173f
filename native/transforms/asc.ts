import type * as assemblyscript from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'

/** The user's compiler. Its enums differ between versions, so they are only ever read from here. */
export type Asc = Omit<typeof assemblyscript, ConstEnum> & Record<ConstEnum, Record<string, number>>
type ConstEnum =
  'NodeKind' | 'LiteralKind' | 'ElementKind' | 'CommonFlags' | 'ReportMode' | 'DiagnosticCategory'
export type Binaryen = typeof binaryen

export const LIBRARY = '~lib/vitest-browser-assemblyscript/assembly/'

export const isInternal = (element: assemblyscript.Element): boolean =>
  element.internalName.startsWith(LIBRARY)

type Method = (...parameters: any[]) => any

/** Wraps a method of the compiler's, for what transforms have no hook for. Returns the way back. */
export function wrapMethod<T extends object>(
  target: T,
  name: string,
  wrapper: (this: T, original: Method, ...parameters: any[]) => unknown,
): () => void {
  const methods = target as Record<string, Method>
  const original = methods[name]
  if (typeof original !== 'function') {
    throw new Error(`This version of AssemblyScript is not supported: its compiler has no method ${name}.`)
  }
  methods[name] = function (this: T, ...parameters) {
    return wrapper.call(this, original.bind(this), ...parameters)
  }
  return () => void (methods[name] = original)
}
