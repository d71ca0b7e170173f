import { posix } from 'node:path'
import picomatch from 'picomatch'
import { glob } from 'tinyglobby'
import { slash } from '../../shared/paths.ts'

export interface CoverageProject {
  root: string
  /** Globs of the AssemblyScript sources, relative to `root`. */
  sources: string[]
  /** Globs of the AssemblyScript test and bench files, which never count. */
  testFiles: string[]
}

export interface Scope {
  include: string[]
  exclude: string[]
}

/** The AssemblyScript files of one plugin instance. Paths are absolute, with forward slashes. */
export class Sources {
  readonly root: string
  readonly scope: Scope
  private readonly isAssemblyScript: (relativePath: string) => boolean

  constructor({ root, sources, testFiles }: CoverageProject) {
    const include = sources.filter(isPositive)
    const negated = sources.filter((pattern) => !isPositive(pattern)).map((pattern) => pattern.slice(1))
    const tests = testFiles.filter(isPositive)
    this.root = slash(root)
    this.scope = { include, exclude: [...negated, ...tests, '**/*.d.ts'] }
    const isSource = picomatch(include, { dot: true, ignore: negated })
    const isTest = picomatch(tests, { dot: true })
    this.isAssemblyScript = (path) => isSource(path) || isTest(path)
  }

  /** Whether `path` is a source or a test file. */
  has(path: string): boolean {
    return this.isAssemblyScript(posix.relative(this.root, path))
  }

  /** The sources that count. */
  list(): Promise<string[]> {
    const ignore = [...this.scope.exclude, '**/node_modules/**']
    return glob(this.scope.include, {
      cwd: this.root,
      ignore,
      absolute: true,
      dot: true,
      expandDirectories: false,
    })
  }
}

function isPositive(pattern: string): boolean {
  return !pattern.startsWith('!')
}
