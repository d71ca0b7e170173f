import picomatch from 'picomatch'
import { glob } from 'tinyglobby'
import { negatedGlobs, positiveGlobs } from '../../shared/globs.ts'
import { absolutePath, relativePath, slash } from '../../shared/paths.ts'

export interface CoverageProject {
  root: string
  /** Globs of the AssemblyScript sources, relative to `root`. */
  sources: string[]
  /** Globs of the AssemblyScript test and bench files, which never count. */
  testFiles: string[]
  /** With the `bindings` option: whether a file is generated, and so is not reported as JavaScript. */
  isGenerated?: (path: string) => boolean
}

export interface Scope {
  include: string[]
  exclude: string[]
}

/** The AssemblyScript files of one plugin instance. Paths are absolute, with forward slashes. */
export class Sources {
  readonly root: string
  readonly scope: Scope
  /** All of the user's that a test compiles, for `coverage.include` to choose from when the report is made. */
  readonly wideScope: Scope
  readonly isGenerated: CoverageProject['isGenerated']
  private readonly isAssemblyScript: (relative: string) => boolean

  constructor({ root, sources, testFiles, isGenerated }: CoverageProject) {
    const include = positiveGlobs(sources)
    const negated = negatedGlobs(sources)
    const tests = positiveGlobs(testFiles)
    this.root = slash(root)
    this.isGenerated = isGenerated
    this.scope = { include, exclude: [...negated, ...tests, '**/*.d.ts'] }
    this.wideScope = { include: ['!**/node_modules/**'], exclude: [...tests, '**/*.d.ts'] }
    const isSource = picomatch(include, { dot: true, ignore: negated })
    const isTest = picomatch(tests, { dot: true })
    this.isAssemblyScript = (path) => isSource(path) || isTest(path)
  }

  /** Whether `path` is a source or a test file. */
  has(path: string): boolean {
    return this.isAssemblyScript(relativePath(this.root, path))
  }

  /** The sources that count. */
  async list(): Promise<string[]> {
    const ignore = [...this.scope.exclude, '**/node_modules/**']
    const found = await glob(this.scope.include, {
      cwd: this.root,
      ignore,
      dot: true,
      expandDirectories: false,
    })
    return found.map((path) => absolutePath(this.root, path))
  }
}
