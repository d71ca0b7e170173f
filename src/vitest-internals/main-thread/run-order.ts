import type { TestSpecification, Vitest } from 'vitest/node'
import { debug } from '../../shared/debug.ts'
import { messageOf } from '../../shared/errors.ts'

/**
 * This shard's files, in the order in which Vitest will ask for them. It is a forecast: a file that it
 * lacks is compiled on demand, and a sequencer that throws is for Vitest to report.
 */
export async function inRunOrder(
  vitest: Vitest,
  all: readonly TestSpecification[],
): Promise<TestSpecification[]> {
  const { sequence, shard } = vitest.config
  try {
    const sequencer = new sequence.sequencer(vitest)
    return [...(await sequencer.sort(shard ? await sequencer.shard([...all]) : [...all]))]
  } catch (error) {
    debug(`nothing is started ahead, as the sequencer threw: ${messageOf(error)}`)
    return []
  }
}
