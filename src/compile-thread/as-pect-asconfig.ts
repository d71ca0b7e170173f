type Options = Record<string, unknown>

export interface AsconfigFile {
  entries?: unknown
  options?: Options
  targets?: Record<string, Options>
}

/** as-pect's packages, and its tracing of allocations, whose imports only as-pect provides. */
const PART_OF_AS_PECT = /(^|[\\/])@as-(pect|covers)[\\/]|^ASC_RTRACE=/

const usersOwn = (list: unknown): string[] =>
  [list ?? []]
    .flat()
    .map(String)
    .filter((each) => !PART_OF_AS_PECT.test(each))

/** Takes as-pect itself out of an asconfig that was written for it. */
export function removeAsPect(config: AsconfigFile): void {
  for (const options of [config.options, ...Object.values(config.targets ?? {})])
    for (const name of ['transform', 'lib', 'use'])
      if (options?.[name]) options[name] = usersOwn(options[name])
  // The target that as-pect builds.
  if (config.targets?.noCoverage) config.targets.test ??= config.targets.noCoverage
  config.entries = usersOwn(config.entries)
}
