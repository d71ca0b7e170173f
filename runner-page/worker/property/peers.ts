import type { Check, Frame } from '../../../protocol.ts'
import { FatalError } from '../errors.ts'
import type { CaseResult } from './cases/case-runner.ts'
import type { Relay } from './cases/relay.ts'
import { hashText } from './choices/random.ts'
import { toStored } from './choices/text.ts'

type Compared = Pick<CaseResult, 'made' | 'checks'>

/** One short text for each value of a case: its name, its turn among those of that name, and a 64-bit hash. */
export function digestsOf(checks: Check<Frame>[]): string[] {
  const turns = new Map<string | null, number>()
  return checks.map((check) => {
    const { name, value } = check as Extract<Check<Frame>, { kind: 'acrossEngines' }>
    const text = JSON.stringify(value)
    turns.set(name, (turns.get(name) ?? 0) + 1)
    return `${name} ${turns.get(name)} ${hashText(text, 1)} ${hashText(text, 2)}`
  })
}

/** The run's other engines and builds, which run the same cases to compare their values. */
export class Peers {
  private readonly relay: Relay
  private areAbsent = false

  constructor(relay: Relay) {
    this.relay = relay
  }

  /** For each case, the stack of the first check whose value some other engine does not share. */
  async compare(cases: Compared[]): Promise<(Frame[] | undefined)[]> {
    if (this.areAbsent || cases.length === 0) return []
    const { engines } = await this.relay.ask({
      kind: 'compare',
      cases: cases.map(({ made }) => toStored(made)),
    })
    this.areAbsent = engines.length === 0
    const silent = engines.find(({ digests }) => digests.length === 0)
    if (silent)
      throw new FatalError(`${silent.engine} could not run the cases, to compare them: ${silent.failure}`)

    // An engine stops at a case that hangs, and is asked again for the rest.
    const answered = Math.min(cases.length, ...engines.map(({ digests }) => digests.length))
    const differences = cases.slice(0, answered).map(({ checks }, index) => {
      const isShared = (digest: string): boolean =>
        engines.every(({ digests }) => digests[index].includes(digest))
      return checks[digestsOf(checks).findIndex((digest) => !isShared(digest))]?.stack
    })
    return differences.some(Boolean)
      ? differences
      : [...differences, ...(await this.compare(cases.slice(answered)))]
  }
}
