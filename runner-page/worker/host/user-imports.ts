import type { ImportsUtils } from '../../../protocol.ts'
import { FatalError, messageOf } from '../errors.ts'
import type { Instance } from '../instance.ts'
import type { Program } from '../program.ts'
import { BUFFER_ID, sizeOf } from '../values/heap.ts'
import type { TestCanvas } from './canvas.ts'

export interface UserImportsHost {
  readonly program: Pick<Program, 'module' | 'createUserImports'>
  readonly instance: Instance
  readonly canvas: TestCanvas
}

export function createUtils(instance: Instance): ImportsUtils {
  const { heap } = instance
  return {
    liftString: (pointer) => heap.string(pointer),
    lowerString: (text) => instance.lowerString(text),

    liftBytes(pointer) {
      if (pointer === 0) return null
      const source = heap.object(pointer)
      if (!source.layout || source.layout.kind === 'object') {
        throw new TypeError(
          'liftBytes takes an ArrayBuffer, Uint8Array, Uint8ClampedArray, Array<u8> or StaticArray<u8>',
        )
      }
      const { type, start, length } = heap.span(source)
      return heap.bytes(start, length * sizeOf(type)).slice()
    },

    lowerBytes(bytes, type = 'ArrayBuffer') {
      if (bytes === null) return 0
      // A view of this very memory would be emptied if allocating makes it grow.
      const copy = bytes.slice()
      if (type === 'ArrayBuffer') return instance.allocate(BUFFER_ID, copy)
      const id = heap.layouts.all.find((layout) => layout.name === type)?.id
      if (id === undefined)
        throw new TypeError(`lowerBytes cannot make a ${type}, which this module does not use`)
      return instance.allocateView(id, copy)
    },
  }
}

export async function createUserImports({
  program,
  instance,
  canvas,
}: UserImportsHost): Promise<WebAssembly.Imports> {
  if (!program.createUserImports) return {}
  try {
    const imports = await program.createUserImports({
      memory: instance.heap.memory,
      module: program.module,
      utils: createUtils(instance),
      get canvas() {
        return canvas.get()!
      },
    })
    if (typeof imports === 'object' && imports) return imports
    throw new TypeError(`it returned ${imports} instead of an object such as { env: { ... } }`)
  } catch (error) {
    throw new FatalError(`The function of the imports module failed: ${messageOf(error)}`)
  }
}
