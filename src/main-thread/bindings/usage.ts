import type { PlainError, Usage } from '../../shared/shipped.ts'
import { USAGE_KEY } from '../../shared/shipped.ts'
import type { FileUpdate } from '../../vitest-internals/main-thread/task-updates.ts'
import type { ServedBuilds } from './served.ts'

function lostCoverage(reason: string): PlainError {
  const message = `The AssemblyScript coverage of this file could not be taken: ${reason}`
  return { name: 'Error', message, stack: `Error: ${message}` }
}

/** Takes in what a JavaScript test file did with the builds, and fails the file if it must not pass. */
export function takeUsage(update: FileUpdate, served: ServedBuilds, isCovered: boolean): void {
  const { project, file, meta, result } = update
  const usage = meta[USAGE_KEY] as Usage | undefined
  delete meta[USAGE_KEY]
  if (!['pass', 'fail', 'skip', 'todo'].includes(result.state)) return

  const faults = [...(usage?.faults ?? [])]
  if (!usage && isCovered && result.state === 'pass')
    faults.push(
      lostCoverage(`its counts did not arrive. They travel in the file's meta, which must not be replaced.`),
    )
  for (const [name, counts] of Object.entries(usage?.counts ?? {})) {
    const { binding, artifact } = served.find(name) ?? {}
    // One test file may run several builds, and each record replaces the last one of its key.
    if (binding && artifact?.counters)
      binding.workshop.coverage.record(
        { project: `${project.name} ${binding.glue}`, testFile: file },
        artifact.counters,
        counts,
      )
    else faults.push(lostCoverage('it ran a build that has since been replaced. Run it again.'))
  }

  for (const fault of faults) {
    const isReported = result.errors?.some((error) =>
      [error.message, error.cause?.message].includes(fault.message),
    )
    if (!isReported) result.errors = [...(result.errors ?? []), fault]
    result.state = 'fail'
  }
}
