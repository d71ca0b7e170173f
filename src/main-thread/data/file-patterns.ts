import { isAbsolute, posix } from 'node:path'
import picomatch from 'picomatch'
import { escapePath } from 'tinyglobby'
import { createMatcher, negatedGlobs, positiveGlobs, relativeGlobs } from '../../shared/globs.ts'
import { isInPackage, relativePath } from '../../shared/paths.ts'

const isWithin = (path: string, folder: string): boolean =>
  folder === '' ? !/^\.\.(\/|$)/.test(path) && !isAbsolute(path) : `${path}/`.startsWith(`${folder}/`)

/** An absolute pattern for a place outside the root becomes one that begins with `..`. */
function fromRoot(root: string, pattern: string): string {
  if (!isAbsolute(pattern)) return pattern.replace(/^\.\//, '')
  const { base, glob } = picomatch.scan(pattern)
  const steps = relativePath(root, base).split('/')
  return posix.join(...steps.map((step) => (step === '..' ? step : escapePath(step))), glob)
}

/** The `files` option. It judges paths that are relative to the root, and never looks at the disk. */
export class FilePatterns {
  private readonly rules: { base: string; namesPackages: boolean; matches(path: string): boolean }[]

  constructor(root: string, patterns: string[]) {
    const globs = relativeGlobs(root, patterns)
    const ignore = negatedGlobs(globs).map((each) => fromRoot(root, each))
    this.rules = positiveGlobs(globs)
      .map((each) => fromRoot(root, each))
      .map((pattern) => ({
        base: picomatch.scan(pattern, { unescape: true }).base,
        namesPackages: pattern.includes('node_modules'),
        matches: createMatcher([pattern], ignore),
      }))
  }

  allows(path: string): boolean {
    return this.rulesFor(path).some(({ matches }) => matches(path))
  }

  /** False if nothing in the folder can be allowed, which spares a search of it. */
  mayAllowIn(folder: string): boolean {
    return this.rulesFor(folder).some(({ base }) => isWithin(folder, base) || isWithin(base, folder))
  }

  /** Packages have fixtures of their own, which a pattern only reaches by naming `node_modules`. */
  private rulesFor(path: string): FilePatterns['rules'] {
    return isInPackage(path) ? this.rules.filter(({ namesPackages }) => namesPackages) : this.rules
  }
}
