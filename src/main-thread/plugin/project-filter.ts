import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { attempt } from '../../shared/inputs.ts'
import { projectPatterns } from '../../vitest-internals/main-thread/settings.ts'
import type { EngineSpec } from '../options/engine-specs.ts'
import { projectName } from './projects.ts'

export interface StandIn {
  name: string
  parent: string | undefined
}

export function matchesPattern(pattern: string, name: string): boolean {
  const source = pattern
    .split('*')
    .map((part) => part.replace(/\W/g, '\\$&'))
    .join('.*')
  return new RegExp(`^${source}$`, 'i').test(name)
}

/**
 * A project inside `test.projects` can add the engines' projects only once it is set up, which a
 * filter that names just one of those would prevent. It then stands in for that one until it has.
 */
export function findStandIn(
  name: string | undefined,
  root: string,
  specs: EngineSpec[],
): StandIn | undefined {
  const wanted = projectPatterns().filter((pattern) => !pattern.startsWith('!'))
  const isWanted = (candidate: string): boolean =>
    wanted.some((pattern) => matchesPattern(pattern, candidate))
  // The names that Vitest may give a project that has none.
  const packageName = attempt(
    () => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')).name as string,
  )
  const parents = name ? [name] : [undefined, packageName ?? basename(root)]
  if (parents.some((parent) => parent && isWanted(parent))) return undefined
  return parents
    .flatMap((parent) => specs.map((spec) => ({ name: projectName(parent, spec), parent })))
    .find((each) => isWanted(each.name))
}
