import { FatalError, Timeout, messageOf } from '../../errors.ts'
import type { Instance } from '../../instance.ts'
import { BUFFER_ID, STRING_ID } from '../../values/heap.ts'
import { type DataFile, type DataSource, LOAD_TIMEOUT, type Stopwatch } from './data-source.ts'

export interface DataHost {
  readonly program: { readonly data: DataSource }
  readonly instance: Instance
  readonly clock: Stopwatch
}

const REMEDY = 'Save it as UTF-8, or read it with readBytes.'

/** Each file's text in UTF-16, as a string lies in memory. */
const texts = new WeakMap<DataFile, Uint8Array>()

function decode({ bytes, encoding }: DataFile, path: string): string {
  const refusal = (found: string): Error =>
    new FatalError(`Cannot read ${JSON.stringify(path)} as text: ${found}. ${REMEDY}`)
  if (encoding === 'utf-32') throw refusal('it is encoded as UTF-32')
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    const [valid] = new TextDecoder(encoding).decode(bytes).split('\ufffd', 1)
    throw refusal(`line ${valid.split('\n').length} is not valid ${encoding.toUpperCase()}`)
  }
}

function unitsOf(text: string): Uint8Array {
  const units = new Uint16Array(text.length)
  for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index)
  return new Uint8Array(units.buffer)
}

/** The imports behind `readBytes` and `readText`. */
export function createDataImports({ program, instance, clock }: DataHost): WebAssembly.ModuleImports {
  /** A file that does not fit is no behaviour of the code under test, so `toThrow` must not see it. */
  function copyIn(id: number, contents: Uint8Array, path: string): number {
    try {
      return instance.allocate(id, contents)
    } catch (error) {
      if (error instanceof Timeout || error instanceof FatalError) throw error
      throw new FatalError(
        `Cannot copy the ${contents.length} bytes of ${JSON.stringify(path)} into the test: ${messageOf(error)}`,
      )
    }
  }

  return {
    readBytes(pointer: number): number {
      const path = instance.heap.text(pointer)
      return copyIn(BUFFER_ID, program.data.read(path, 'testFile', clock).bytes, path)
    },
    readText(pointer: number): number {
      const path = instance.heap.text(pointer)
      const file = program.data.read(path, 'testFile', clock)
      if (!texts.has(file))
        texts.set(
          file,
          clock.exclude('Decoding a text', LOAD_TIMEOUT, () => unitsOf(decode(file, path))),
        )
      return copyIn(STRING_ID, texts.get(file)!, path)
    },
  }
}
