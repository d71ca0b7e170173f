/** The murmur3 finaliser, after which every bit depends on every other. */
function scramble(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b)
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35)
  return twice ^ (twice >>> 16)
}

/** A 32-bit hash of a text. Each `salt` gives another. */
export function hashText(text: string, salt = 0): number {
  let hash = scramble(salt + 1)
  for (let index = 0; index < text.length; index++) hash = scramble(hash + text.charCodeAt(index)) + index
  return hash >>> 0
}

/** Seeded numbers. It uses exact arithmetic alone, so that every engine gets the same. */
export class Random {
  // Two counters with different steps, since one would have the streams of a long search overlap.
  private low: number
  private high: number

  constructor(seed: number, stream: number) {
    this.low = scramble(seed ^ scramble(stream))
    this.high = scramble(stream + 0x632be5ab) ^ seed
  }

  word(): number {
    this.low = (this.low + 0x9e3779b9) | 0
    this.high = (this.high + 0x7f4a7c15) | 0
    return scramble(scramble(this.low) ^ this.high) >>> 0
  }

  /** From 0 up to, but without, 1. */
  fraction(): number {
    return ((this.word() >>> 6) * 2 ** 27 + (this.word() >>> 5)) / 2 ** 53
  }

  /** From 0 up to, but without, a count of at most 2^32. */
  below(count: number): number {
    return Math.floor((this.word() / 2 ** 32) * count)
  }

  percent(chance: number): boolean {
    return this.below(100) < chance
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]
  }

  /** A number of at most 64 random bits. */
  bits(count: number): bigint {
    if (count <= 32) return count === 0 ? 0n : BigInt(this.word() >>> (32 - count))
    return (BigInt(this.word() >>> (64 - count)) << 32n) | BigInt(this.word())
  }

  /** Bounds included. */
  between(min: bigint, max: bigint): bigint {
    const count = max - min + 1n
    return min + (count <= 0x100000000n ? BigInt(this.below(Number(count))) : this.bits(64) % count)
  }
}
