import { resolve } from 'node:path'
import { type InputKind, type Inputs, type PathKind, currentHash, unfollowed } from '../../shared/inputs.ts'
import { relativePath } from '../../shared/paths.ts'

/** Notes what the transforms of one build depend on. */
export class Recorder {
  readonly inputs: Inputs = {}
  /** Whether asc is waiting for a transform. At other times, it is asc that asks for the time or the folder. */
  inTransform = false
  private readonly root: string
  private depth = 0

  constructor(root: string) {
    this.root = root
  }

  /** Whether the code that runs now is ours or Node's own. */
  get isIgnoring(): boolean {
    return this.depth > 0
  }

  /** Does something without noting it. */
  ignore<T>(work: () => T): T {
    this.depth++
    try {
      return work()
    } finally {
      this.depth--
    }
  }

  /** The hash is taken before the transform looks, so that an edit in between can only cause a miss. */
  note(kind: InputKind, name = ''): void {
    const input = `${kind}:${name}`
    if (this.isIgnoring || input in this.inputs) return
    this.inputs[input] = this.ignore(() => currentHash(this.root, input))
  }

  /** Returns the hash of what is there. */
  notePath(kind: PathKind, path: string): string | null {
    const name = this.ignore(() => relativePath(this.root, resolve(path)))
    this.note(kind, name)
    return this.inputs[`${kind}:${name}`]
  }

  /** `what` continues the sentence "A transform ...". */
  cannotFollow(what: string): void {
    if (!this.isIgnoring) Object.assign(this.inputs, unfollowed(`a transform ${what}`))
  }
}
