import {
  type Case,
  type Choice,
  type FloatChoice,
  type IntChoice,
  type ListChoice,
  type UnitsChoice,
  clamp,
  listChoice,
} from './choice.ts'
import { setFloat } from './floats.ts'
import type { Inventor } from './invent.ts'

type Leaf = IntChoice | FloatChoice | UnitsChoice

/** The choices of the case, or of one item of a list: those to follow, and those made so far. */
interface Track {
  script: Case
  made: Case
}

interface OpenList {
  choice: ListChoice
  scripts: Case[]
  /** How often, in a hundred, an item with no script copies an earlier one. */
  copyChance: number
  outer: Track
}

const NO_SCRIPT: Case = []

/** Gives a choice the scripted value, or the nearest that its bounds allow. Returns false if there is none. */
function follow(choice: Leaf, scripted: Choice | undefined): boolean {
  if (scripted?.kind !== choice.kind) return false
  if (choice.kind === 'float')
    return setFloat(choice, scripted.value as number, (scripted as FloatChoice).nanBits)
  if (choice.kind === 'int') choice.value = clamp(scripted.value as bigint, choice.min, choice.max)
  else choice.value = (scripted.value as number[]).slice(0, choice.max)
  return true
}

/**
 * Answers the draws of one case, and records them. It follows a script as far as that fits the draws.
 * Other values come from the inventor, or else are the simplest. So any script gives a valid case.
 */
export class Source {
  readonly made: Case = []
  /** How many choices were made, those inside lists too. */
  count = 0
  private track: Track
  private readonly lists: OpenList[] = []
  private readonly inventor: Inventor | undefined

  constructor(script: Case = NO_SCRIPT, inventor?: Inventor) {
    this.track = { script, made: this.made }
    this.inventor = inventor
  }

  get isInList(): boolean {
    return this.lists.length > 0
  }

  /** Takes the simplest choice within some bounds, and gives it its value. */
  draw<C extends Leaf>(choice: C): C {
    if (!follow(choice, this.record(choice))) this.inventor?.fill(choice)
    return choice
  }

  /** Returns the length. Call `nextItem` before the draws of each item, and `closeList` after the last. */
  openList(max: number): number {
    const choice = listChoice(max)
    const scripted = this.record(choice)
    const scripts = scripted?.kind === 'list' ? scripted.value : undefined
    const copyChance = scripts ? 0 : (this.inventor?.random.pick([0, 0, 10, 60]) ?? 0)
    this.lists.push({ choice, scripts: scripts ?? [], copyChance, outer: this.track })
    return scripts ? Math.min(scripts.length, max) : (this.inventor?.listLength(max) ?? 0)
  }

  nextItem(): void {
    const { choice, scripts, copyChance } = this.lists.at(-1)!
    const items = choice.value
    const isCopy = copyChance > 0 && items.length > 0 && this.inventor!.random.percent(copyChance)
    const script = isCopy ? this.inventor!.random.pick(items) : (scripts[items.length] ?? NO_SCRIPT)
    this.track = { script, made: [] }
    items.push(this.track.made)
  }

  closeList(): void {
    this.track = this.lists.pop()!.outer
  }

  /** Returns what the script has in the same place. */
  private record(choice: Choice): Choice | undefined {
    this.count++
    return this.track.script[this.track.made.push(choice) - 1]
  }
}
