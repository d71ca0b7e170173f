import { constant, leb } from './encode.ts'
import type { Body, Region, WasmModule } from './module.ts'
import { Op, SectionId, Type } from './opcodes.ts'
import { Reader } from './reader.ts'

/** The order of edits that start at the same offset. Those of one rank keep the order in which they were made. */
const Rank = { appended: 0, afterPrevious: 1, beforeNext: 2, replacement: 3 }
const UNDERSCORE = 0x5f

interface Edit {
  rank: number
  start: number
  end: number
  bytes: ArrayLike<number>
}

export interface Patched {
  bytes: Uint8Array
  /** Where an offset of the original went. Code inserted before an instruction takes that instruction's place. */
  move(offset: number): number
}

const growth = ({ start, end, bytes }: Edit): number => bytes.length - (end - start)

/** Edits to a binary, all by its original offsets. Nothing is renumbered, as things are only appended. */
export class Patch {
  readonly module: WasmModule
  private edits: Edit[] = []
  private readonly appended = new Map<Region, number>()
  /** Kept apart until the bodies are resized, as they go at the very end of the last one. */
  private readonly newBodies: number[][] = []
  private globalCount: number
  private typeCount: number

  constructor(module: WasmModule) {
    this.module = module
    this.globalCount = module.globals.length
    this.typeCount = module.parameterTypes.length
  }

  /** Adds code that belongs to the instruction which starts at `at`. */
  insertBefore(at: number, bytes: number[]): void {
    this.edits.push({ rank: Rank.beforeNext, start: at, end: at, bytes })
  }

  /** Adds code that belongs to what ends at `at`: an instruction, or the locals of a function. */
  insertAfter(at: number, bytes: number[]): void {
    this.edits.push({ rank: Rank.afterPrevious, start: at, end: at, bytes })
  }

  replace(start: number, end: number, bytes: ArrayLike<number>): void {
    this.edits.push({ rank: Rank.replacement, start, end, bytes })
  }

  /** If the module has it. */
  replaceSection(id: number, content: ArrayLike<number>): void {
    const section = this.module.sections.get(id)
    if (section) this.replace(section.start, section.end, content)
  }

  addType(parameters: number[], results: number[]): number {
    this.appendTo(SectionId.type, [
      Type.function,
      ...leb(parameters.length),
      ...parameters,
      ...leb(results.length),
      ...results,
    ])
    return this.typeCount++
  }

  /** The index that the next added function will have. */
  get nextFunction(): number {
    return this.module.functionTypes.length + this.newBodies.length
  }

  addFunction(type: number, code: number[], locals?: { count: number; type: number }): number {
    const body = [...(locals ? [1, ...leb(locals.count), locals.type] : [0]), ...code, Op.end]
    this.appendTo(SectionId.function, leb(type))
    this.newBodies.push([...leb(body.length), ...body])
    return this.nextFunction - 1
  }

  /** The index of a function that the test library exports for the passes. */
  exported(name: string): number {
    const index = this.module.exports.get(name)
    if (index === undefined) throw new Error(`The compiled module lost its export ${name}`)
    return index
  }

  replaceBody(exportName: string, code: number[]): void {
    const { start, end } = this.module.bodies[this.exported(exportName) - this.module.bodies[0].index]
    this.replace(start, end, [0, ...code, Op.end])
  }

  appendTo(sectionId: number, entry: number[]): void {
    const section = this.module.sections.get(sectionId)!
    this.append(section, section.end, entry)
  }

  /** Of type `i32` or `i64`. */
  addGlobal(initial: number, type: number = Type.i32): number {
    const value = constant(initial).with(0, type === Type.i64 ? Op.i64Const : Op.i32Const)
    this.appendTo(SectionId.global, [type, 1, ...value, Op.end])
    return this.globalCount++
  }

  /** A new local of type `i32`. */
  addLocal(body: Body): number {
    this.append(body, body.codeStart, [1, Type.i32])
    return body.localTypes.length + this.appended.get(body)! - 1
  }

  /** Hides a custom section from engines, without moving anything. */
  renameCustomSection(name: string): void {
    const section = this.module.sections.get(name)
    if (section) this.replace(section.start + 1, section.start + 2, [UNDERSCORE])
  }

  apply(): Patched {
    const { bytes, bodies, sections } = this.module
    this.recount()
    this.resize(bodies)
    for (const body of this.newBodies) this.appendTo(SectionId.code, body)
    this.recount()
    this.resize([...sections.values()])

    const edits = this.sorted()
    const shifts = [0]
    for (const edit of edits) shifts.push(shifts.at(-1)! + growth(edit))
    const patched = new Uint8Array(bytes.length + shifts.at(-1)!)
    let from = 0
    edits.forEach((edit, index) => {
      patched.set(bytes.subarray(from, edit.start), from + shifts[index])
      patched.set(edit.bytes, edit.start + shifts[index])
      from = edit.end
    })
    patched.set(bytes.subarray(from), from + shifts.at(-1)!)

    const move = (offset: number): number => {
      let [low, high] = [0, edits.length]
      while (low < high) {
        const middle = (low + high) >>> 1
        const { start, rank } = edits[middle]
        if (start < offset || (start === offset && rank <= Rank.afterPrevious)) low = middle + 1
        else high = middle
      }
      return offset + shifts[low]
    }
    return { bytes: patched, move }
  }

  private append(vector: Region, at: number, entry: number[]): void {
    this.appended.set(vector, (this.appended.get(vector) ?? 0) + 1)
    this.edits.push({ rank: Rank.appended, start: at, end: at, bytes: entry })
  }

  /** Corrects the counts of the vectors that were appended to. */
  private recount(): void {
    for (const [{ start }, added] of this.appended) {
      const reader = new Reader(this.module.bytes, start)
      const count = reader.leb()
      this.replace(start, reader.at, leb(count + added))
    }
    this.appended.clear()
  }

  private sorted(): Edit[] {
    return (this.edits = this.edits.toSorted((a, b) => a.start - b.start || a.rank - b.rank))
  }

  /** Corrects the lengths of regions, which must be in order. */
  private resize(regions: Region[]): void {
    const edits = [...this.sorted()]
    let next = 0
    for (const { sizeAt, start, end } of regions) {
      let grown = 0
      for (; next < edits.length && edits[next].end <= end; next++) {
        if (edits[next].start >= start) grown += growth(edits[next])
      }
      if (grown) this.replace(sizeAt, start, leb(end - start + grown))
    }
  }
}
