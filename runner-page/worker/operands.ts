import type { Heap } from './values/heap.ts'
import type { Value } from './values/value.ts'

/** The values that the test library has handed over with `give`, for its next call of the host. */
export class Operands {
  /** Where the latest value lies in memory. */
  latestSlot = 0
  private readonly values: Value[] = []

  /** `boxId` is the class id of `Box<T>`, whose one field has the value's type. */
  give(heap: Heap, boxId: number, slot: number): void {
    const [{ type }] = heap.layouts.byId.get(boxId)!.fields
    const layout = typeof type === 'object' && heap.layouts.all[type.layout]
    if (!(layout && layout.internal && layout.name === 'Omitted')) this.values.push(heap.read(type, slot))
    this.latestSlot = slot
  }

  take(): Value[] {
    return this.values.splice(0)
  }

  /** Forgets the operands of a call that an error cut short. */
  clear(): void {
    this.values.length = 0
  }
}
