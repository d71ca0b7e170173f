import { LIBRARY } from '../../../native/asc/index.ts'
import { addProbes } from '../../../native/binary/probes.ts'
import type { FuzzPlan, FuzzProgress, StoredCase } from '../../../protocol.ts'
import { DiskCache } from '../build/disk-cache.ts'

/** Milliseconds between lines of progress. */
const INTERVAL = 3000

/** The standard library and packages lead the search too, but the collector and the test library are noise. */
const isGuiding = (name: string): boolean =>
  name.startsWith('~lib/') && !name.startsWith('~lib/rt/') && !name.startsWith(LIBRARY)

const count = (amount: number): string => Math.round(amount).toLocaleString('en-US')

export function parseSeconds(text: string): number {
  if (/^\d+(\.\d+)?$/.test(text.trim())) return Number(text)
  throw new Error(`VITEST_AS_FUZZ must be the seconds to search each property, such as 60, but is "${text}".`)
}

export interface FuzzingHost {
  root: string
  wasm: Uint8Array
  ownFunctions: number[]
  say(message: string): void
}

/** Node's part in the guided searches of one test file: the probed module, the corpus and the progress. */
export class Fuzzing {
  private readonly host: FuzzingHost
  private readonly corpora: DiskCache<StoredCase[]>
  private probed: Pick<FuzzPlan, 'wasmBase64' | 'ownBranches'> | undefined
  private lastLine = -Infinity

  constructor(host: FuzzingHost) {
    this.host = host
    this.corpora = new DiskCache(host.root, 'corpus')
  }

  /** `key` names the property. All engines share its corpus. */
  plan(key: string, seconds: number): FuzzPlan {
    if (!this.probed) {
      const { wasm, ownBranches } = addProbes(this.host.wasm, new Set(this.host.ownFunctions), isGuiding)
      this.probed = { wasmBase64: Buffer.from(wasm).toString('base64'), ownBranches }
    }
    return { ...this.probed, seconds, corpus: this.corpora.read(key) ?? [] }
  }

  /** The corpus is saved as it grows, so that a search may be ended at any moment. */
  take(key: string, label: string, progress: FuzzProgress): void {
    const { cases, seconds, secondsLeft, branches, corpusSize, corpus, isOver } = progress
    if (corpus) this.corpora.write(key, corpus)
    if (isOver) this.corpora.prune()
    const now = performance.now()
    if (cases === 0 && !isOver) this.lastLine = -Infinity
    else if (isOver || now - this.lastLine >= INTERVAL) {
      this.lastLine = now
      const time = isOver ? `done after ${seconds.toFixed(1)} s` : `${Math.ceil(secondsLeft)} s left`
      this.host.say(
        `Fuzzing ${label}: ${count(cases)} cases, ${count(cases / Math.max(seconds, 0.001))} cases a second, ` +
          `${count(branches)} branches reached, ${count(corpusSize)} in the corpus, ${time}`,
      )
    }
  }
}
