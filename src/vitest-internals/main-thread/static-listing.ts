import type { TestModule, TestProject, TestSpecification, Vitest } from 'vitest/node'

type ParseMany = (specifications: TestSpecification[], options?: unknown) => Promise<TestModule[]>

/** Vitest 3.2 has none of these, and always lists by collecting. */
interface Parser {
  /** Vitest 5. */
  parseSpecifications?: ParseMany
  /** Vitest 4.1. In Vitest 5 it calls the one above. */
  experimental_parseSpecifications?: ParseMany
  /** Vitest 4.1 and 5. */
  experimental_parseSpecification?(specification: TestSpecification): Promise<TestModule>
}

/** Static listing parses JavaScript, and a test file's stub names no tests. So ours are asked of their engine. */
export function listByCollecting(vitest: Vitest, isOurs: (project: TestProject) => boolean): void {
  const parser = vitest as Parser
  const name = parser.parseSpecifications ? 'parseSpecifications' : 'experimental_parseSpecifications'
  const parseMany = parser[name]?.bind(vitest)
  const parseOne = parser.experimental_parseSpecification?.bind(vitest)
  if (!parseMany) return

  const parseOrCollect: ParseMany = async (specifications, options) => {
    const own = specifications.filter(({ project }) => isOurs(project))
    const others = specifications.filter(({ project }) => !isOurs(project))
    if (own.length > 0) await vitest.collectTests(own)
    const parsed = await parseMany(others, options)
    return specifications.flatMap((each) => (isOurs(each.project) ? each.testModule : parsed.shift()) ?? [])
  }
  parser[name] = parseOrCollect
  if (!parseOne) return
  parser.experimental_parseSpecification = async (specification) =>
    isOurs(specification.project) ? (await parseOrCollect([specification]))[0] : parseOne(specification)
}
