// The files that as-pect adds to each test's build when its config is the default one.
import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { globSync } from 'tinyglobby'
import { createMatcher } from '../../shared/globs.ts'

const ASCONFIG = 'as-pect.asconfig.json'
const INCLUDES = ['assembly/__tests__/**/*.include.ts']

/** Whether a file at this path from the root changes every build by being there or not. */
export const isAsPectInput = createMatcher([ASCONFIG, ...INCLUDES], [])

export const findAsPectAsconfig = (root: string): string | undefined =>
  existsSync(join(root, ASCONFIG)) ? ASCONFIG : undefined

/** As further entries on asc's command line. */
export const findAsPectIncludes = (root: string): string[] =>
  globSync(INCLUDES, { cwd: root, expandDirectories: false })
    .toSorted()
    .map((path) => `./${path}`)
