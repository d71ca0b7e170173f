import type { Frame, PropertyDraw, ValueType } from '../../../../protocol.ts'
import { FatalError, Skip, TestError } from '../../errors.ts'
import type { Instance } from '../../instance.ts'
import type { Operands } from '../../operands.ts'
import { sizeOf } from '../../values/heap.ts'
import { toPortable } from '../../values/portable.ts'
import { show } from '../../values/show.ts'
import { floatChoice, intChoice } from '../choices/choice.ts'
import { FORMATS, bitsOf } from '../choices/floats.ts'
import type { Source } from '../choices/source.ts'
import { ValueBuilder } from './build-value.ts'
import { toBytes } from './fields.ts'

const SHOWN = { draws: 1000, parts: 100_000, depth: 200 }

/** One for all cases, as taking a stack would cost more than a case does. */
const DROP = Object.assign(new Skip(), { stack: '' })

/** The case that is running. */
export interface CurrentCase {
  source: Source
  /** More draws than this fail the case. */
  maxDraws: number
  /** Set for the case that the report shows. */
  draws?: PropertyDraw<Frame>[]
  isDropped: boolean
}

export interface DrawHost {
  readonly instance: Instance
  readonly operands: Operands
  readonly current: CurrentCase
  stack(): Frame[]
}

function checkBounds(method: string, min: number | bigint, max: number | bigint): void {
  if (min > max)
    throw new FatalError(`g.${method} was given a minimum of ${min}, above its maximum of ${max}.`)
}

function checkLength(maxLength: number): number {
  if (maxLength < 0) throw new FatalError(`A maximum length cannot be negative, but is ${maxLength}.`)
  return maxLength
}

/** The other side of `assembly/property/vitest.ts`. */
export function createDrawImports(host: DrawHost): WebAssembly.ModuleImports {
  const { instance } = host
  const { heap } = instance
  const typeOf = (boxId: number): ValueType => heap.layouts.byId.get(boxId)!.fields[0].type

  function source(): Source {
    const { current } = host
    if (current.source.count < current.maxDraws) return current.source
    throw new TestError(
      'Error',
      `The case drew more than ${current.maxDraws} values. Does a generator never end?`,
    )
  }

  function write(slot: number, type: ValueType, bits: bigint): void {
    heap.bytes(slot, sizeOf(type)).set(toBytes([[0, sizeOf(type), bits]]))
  }

  return {
    isReported: (): boolean => host.current.draws !== undefined,
    drew(): void {
      const [value] = host.operands.take()
      const { draws, source: drawing } = host.current
      // An array is shown whole, once it is complete.
      if (!draws || drawing.isInList || draws.length >= SHOWN.draws) return
      const copy = toPortable(heap, value, SHOWN) ?? { root: show(heap, value), nodes: [] }
      draws.push({ value: copy, stack: host.stack() })
    },

    drawInt(low: bigint, high: bigint, isSigned: number): bigint {
      const min = isSigned || low >= 0n ? low : BigInt.asUintN(64, low)
      const max = isSigned || high >= 0n ? high : BigInt.asUintN(64, high)
      checkBounds('int', min, max)
      return source().draw(intChoice(min, max)).value
    },
    drawFloat(low: number, high: number, width: 32 | 64): bigint {
      // NaN is a bound that was not given. With only one bound, the value is still finite.
      const { largest } = FORMATS[width]
      const min = Number.isNaN(low) && !Number.isNaN(high) ? Math.min(-largest, high) : low
      const max = Number.isNaN(high) && !Number.isNaN(low) ? Math.max(largest, low) : high
      checkBounds('float', min, max)
      return bitsOf(source().draw(floatChoice(width, min, max)))
    },
    drawIndex(length: number): number {
      if (length === 0) throw new FatalError('g.pick was given an empty array.')
      return Number(source().draw(intChoice(0n, BigInt(length - 1))).value)
    },
    drawUnits(boxId: number, slot: number, maxLength: number): void {
      const layout = heap.layouts.all[(typeOf(boxId) as { layout: number }).layout]
      const { bits } = new ValueBuilder(instance, source()).units(layout, checkLength(maxLength))
      heap.view.setUint32(slot, Number(bits), true)
    },
    drawAny: (boxId: number, slot: number): void =>
      write(slot, typeOf(boxId), new ValueBuilder(instance, source()).value(typeOf(boxId), '').bits),

    openList: (maxLength: number): number => source().openList(checkLength(maxLength)),
    nextItem: (): void => source().nextItem(),
    closeList: (): void => host.current.source.closeList(),

    dropCase(): never {
      host.current.isDropped = true
      throw DROP
    },
  }
}
