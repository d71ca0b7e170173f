import type { TestModule, TestSpecification } from 'vitest/node'
import type { Orchestrator } from '../orchestrator.ts'

type Parse = (specifications: TestSpecification[], options?: unknown) => Promise<TestModule[]>

/** Vitest 5 lists tests by parsing JavaScript, and a test file's stub names none. Ours are asked of their engine. */
export function listByCollecting(orchestrator: Orchestrator): void {
  const { vitest } = orchestrator
  const parser = vitest as { parseSpecifications?: Parse }
  const parse = parser.parseSpecifications?.bind(vitest)
  if (!parse) return

  parser.parseSpecifications = async (specifications, options) => {
    const own = specifications.filter(({ project }) => orchestrator.owns(project))
    const others = specifications.filter(({ project }) => !orchestrator.owns(project))
    if (own.length > 0) await vitest.collectTests(own)
    return [...(await parse(others, options)), ...own.flatMap(({ testModule }) => testModule ?? [])]
  }
}
