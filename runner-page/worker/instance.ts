import { type Damage, findBrokenHeap, findOverwriting } from './damage.ts'
import { emit } from './events.ts'
import type { Program } from './program.ts'
import { StaticData } from './static-data.ts'
import { BUFFER_ID, Heap, STRING_ID } from './values/heap.ts'

const PAGE_SIZE = 65_536

/** A function of the test file, with the table entry that knows how to call it. */
export interface Callback {
  invoker: number
  target: number
}

export interface MemoryImage {
  memory: Uint8Array
  globals: Uint8Array
  references: unknown[]
  staticData: StaticData
  damage: Damage | undefined
}

interface Exports {
  __vitest_start(): void
  __vitest_call(invoker: number, target: number, argument: number): void
  __vitest_getStack(): number
  __vitest_setStack(pointer: number): void
  __vitest_dataEnd(): number
  __vitest_collections(): number
  __vitest_stackOverflowed(): number
  __vitest_new(size: number, id: number): number
  __vitest_newView(size: number, id: number): number
  __vitest_retain(address: number): number
  __vitest_pin(address: number): number
  __vitest_unpin(address: number): void
  __vitest_saveGlobals(): void
  __vitest_loadGlobals(): void
  __vitest_position(functionIndex: number): number
  __vitest_coverage?(): void
}

/** The latest memory that was made for an image of each program. */
const spareMemories = new WeakMap<Program, WebAssembly.Memory>()

/**
 * Mapping a new memory costs more than most tests. An image overwrites every byte, so the one
 * before serves as well, unless it has grown or the user's imports could still be holding it.
 */
function memoryFor(program: Program, image: MemoryImage | undefined): WebAssembly.Memory {
  if (!image) return new WebAssembly.Memory(program.memory)
  const spare = spareMemories.get(program)
  if (spare?.buffer.byteLength === image.memory.length) return spare
  const memory = new WebAssembly.Memory({ ...program.memory, initial: image.memory.length / PAGE_SIZE })
  if (!program.runsJavaScript) spareMemories.set(program, memory)
  return memory
}

/**
 * A WASM instance, with a memory that no other running instance has. The constructor makes only the memory,
 * because the imports need that before they can be passed to `instantiate`.
 */
export class Instance {
  readonly program: Program
  readonly heap: Heap
  exports!: Exports & WebAssembly.Exports
  counts: [counter: number, hits: number][] = []
  private staticData!: StaticData
  private damage: Damage | undefined

  constructor(program: Program, from: MemoryImage | undefined) {
    this.program = program
    this.heap = new Heap(memoryFor(program, from), program.layouts)
  }

  instantiate(imports: WebAssembly.Imports, from: MemoryImage | undefined): void {
    this.exports = new WebAssembly.Instance(this.program.module, imports).exports as typeof this.exports
    this.staticData = from?.staticData ?? new StaticData(this.heap, this.exports.__vitest_dataEnd() >>> 0)
    if (!from) return
    this.damage = from.damage
    const memory = new Uint8Array(this.heap.memory.buffer)
    memory.set(from.globals)
    this.exports.__vitest_loadGlobals()
    memory.set(from.memory)
    this.program.info.referenceGlobals.forEach(
      (name, index) => (this.global(name).value = from.references[index]),
    )
  }

  /** Saving the globals overwrites the start of the memory, so no code may run afterwards. */
  takeImage(): MemoryImage {
    const { globalsSize, referenceGlobals } = this.program.info
    const memory = new Uint8Array(this.heap.memory.buffer).slice()
    this.exports.__vitest_saveGlobals()
    const references = referenceGlobals.map((name) => this.global(name).value)
    const { staticData, damage } = this
    return { memory, globals: this.heap.bytes(0, globalsSize).slice(), references, staticData, damage }
  }

  /** Runs the top-level code. */
  start(): void {
    this.enter(() => this.exports.__vitest_start())
  }

  call({ invoker, target }: Callback, argument = 0): void {
    this.enter(() => this.exports.__vitest_call(invoker, target, argument))
  }

  /** Runs code of the module. Afterwards, even if it threw, the instance is sound or refuses to run any more. */
  enter(work: () => void): void {
    this.requireSound()
    const stack = this.exports.__vitest_getStack()
    const collections = this.exports.__vitest_collections()
    try {
      work()
    } catch (error) {
      this.exports.__vitest_setStack(stack)
      this.inspect(collections, error)
      throw error
    }
    this.inspect(collections, undefined)
    this.requireSound()
  }

  /** Whoever catches an error of `enter` must call this before returning into the module. */
  requireSound(): void {
    if (this.damage) throw this.damage
  }

  /** Overwritten data explains the error, and takes its place. A broken heap only matters if more code is to run. */
  private inspect(collectionsBefore: number, error: unknown): void {
    if (this.damage) return
    this.damage = findOverwriting(this.staticData, this.heap, error)
    this.requireSound()
    const endedCollection = this.exports.__vitest_collections() > collectionsBefore
    this.damage = findBrokenHeap(this.program.info.runtime, endedCollection, error)
  }

  global(name: string): WebAssembly.Global {
    return this.exports[name] as WebAssembly.Global
  }

  /** A new managed object with these contents. */
  allocate(id: number, contents: Uint8Array): number {
    const address = this.exports.__vitest_new(contents.length, id) >>> 0
    this.heap.bytes(address, contents.length).set(contents)
    return address
  }

  lowerString(text: string | null): number {
    if (text === null) return 0
    const units = Uint16Array.from({ length: text.length }, (_, index) => text.charCodeAt(index))
    return this.allocate(STRING_ID, new Uint8Array(units.buffer))
  }

  /** A new typed array of class `id`, over a copy of these bytes. */
  allocateView(id: number, contents: Uint8Array): number {
    const view = this.exports.__vitest_newView(contents.length, id) >>> 0
    this.heap.bytes(this.heap.span(this.heap.object(view)).start, contents.length).set(contents)
    return view
  }

  /** A buffer that is never collected. */
  allocateBlock(contents: Uint8Array): number {
    return this.exports.__vitest_retain(this.allocate(BUFFER_ID, contents)) >>> 0
  }

  /** Where a function last was, if the binary records that. */
  positionOf(functionIndex: number): number | undefined {
    return this.program.tracksPositions ? this.exports?.__vitest_position(functionIndex) : undefined
  }

  reportCoverage(): void {
    if (!this.exports?.__vitest_coverage) return
    this.exports.__vitest_coverage()
    emit({ event: 'coverage', counts: this.counts })
  }
}
