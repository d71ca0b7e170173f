import { type Heap, STRING_ID } from './values/heap.ts'

// An object's header is five words, from the size of its block to the size of its contents.
const Header = { blockSize: -20, links: -16, id: -8, size: -4 }
const ALIGNMENT = 16
const BLOCK_OVERHEAD = 4
/** The check runs after every test and hook, so in a large module it looks at a sample. */
const MAX_CHECKED = 512

interface StaticObject {
  address: number
  blockSize: number
  id: number
  /** Of a string. Other objects may be changed by the program. */
  text: string | null
}

/** The strings, arrays and functions that the compiler put at the start of the memory. */
export class StaticData {
  readonly end: number
  private readonly objects: StaticObject[] = []

  /** `heap` is that of a new instance, in which no code has run. */
  constructor(heap: Heap, end: number) {
    this.end = end
    for (let address = 2 * ALIGNMENT; address <= end; address += ALIGNMENT) {
      const blockSize = heap.word(address + Header.blockSize)
      const size = heap.word(address + Header.size)
      const expected = Math.ceil((size - Header.blockSize) / ALIGNMENT) * ALIGNMENT - BLOCK_OVERHEAD
      if (blockSize !== expected || address + size > end || heap.word(address + Header.links) !== 0) continue
      const id = heap.word(address + Header.id)
      this.objects.push({ address, blockSize, id, text: id === STRING_ID ? heap.string(address) : null })
      address += Math.floor(size / ALIGNMENT) * ALIGNMENT
    }
  }

  get strings(): string[] {
    return this.objects.flatMap(({ text }) => text ?? [])
  }

  /** The address of an object whose header is gone, which no program does on purpose. */
  findOverwrittenHeader({ view }: Heap): number | undefined {
    const step = Math.ceil(this.objects.length / MAX_CHECKED)
    for (let index = 0; index < this.objects.length; index += step) {
      const { address, blockSize, id } = this.objects[index]
      const isIntact =
        view.getUint32(address + Header.blockSize, true) === blockSize &&
        view.getUint32(address + Header.id, true) === id
      if (!isIntact) return address
    }
    return undefined
  }

  /** The address of a string that has changed, which a program may have done on purpose. */
  findChangedString(heap: Heap): number | undefined {
    return this.objects.find(
      ({ address, text }) =>
        text !== null &&
        (heap.word(address + Header.size) !== 2 * text.length || heap.string(address) !== text),
    )?.address
  }
}
