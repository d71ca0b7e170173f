import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { DiskCache } from '../build/disk-cache.ts'
import { attempt, currentHash } from '../../shared/inputs.ts'
import { baselineFolder, slug } from '../../shared/baseline-path.ts'
import { hash } from '../../shared/hash.ts'
import { relativePath } from '../../shared/paths.ts'
import { counterexamplesHash } from '../properties/counterexamples.ts'
import type { Program } from './load-request.ts'
import type { Recording } from './recorded-runner.ts'

interface CachedEngine {
  /** All its settings, of which the name tells it from the others. */
  spec: { name: string }
  fingerprint(): Promise<string | undefined>
}

/** The place in the cache of one file in one engine. */
export interface FileResults {
  read(): Promise<Recording | undefined>
  write(recording: Recording): Promise<void>
}

/** The recordings of files that passed, one for each file and engine, with the state that they are true of. */
export class ResultCache {
  private readonly disk: DiskCache<{ state: string; recording: Recording }>
  private readonly snapshotOf: (file: string) => string
  private readonly isSeedChosen: boolean

  constructor(root: string, snapshotOf: (file: string) => string, isSeedChosen: boolean) {
    this.disk = new DiskCache(root, 'results')
    this.snapshotOf = snapshotOf
    this.isSeedChosen = isSeedChosen
  }

  of(program: Program, engine: CachedEngine): FileResults {
    const key = keyOf(program, engine)
    return {
      read: async () => {
        const entry = this.disk.read(key)
        return entry?.state === (await this.stateOf(program, engine)) ? entry.recording : undefined
      },
      write: async (recording) =>
        this.disk.write(key, { state: await this.stateOf(program, engine), recording }),
    }
  }

  prune(): void {
    this.disk.prune()
  }

  private async stateOf(
    { root, file, artifact, importsCode = '', glueCode = '', settings }: Program,
    engine: CachedEngine,
  ): Promise<string> {
    const folder = baselineFolder(file)
    // Other engines' baselines are no input, and may appear while this run goes on.
    const isRead = (name: string): boolean =>
      /-[0-9a-f]{8}\.png$/.test(name) || name.includes(`-${slug(engine.spec.name)}-`)
    const baselines = (attempt(() => readdirSync(folder)) ?? [])
      .filter(isRead)
      .map((name) => join(folder, name))
    const stored = [this.snapshotOf(file), ...baselines.toSorted()].map((path) =>
      currentHash(root, `file:${path}`),
    )
    const options = { ...settings, seed: this.isSeedChosen && settings.seed }
    const code = [hash(artifact.wasm), artifact.info, hash(importsCode), hash(glueCode)]
    return hash(
      JSON.stringify([
        code,
        stored,
        counterexamplesHash(file),
        options,
        engine.spec,
        await engine.fingerprint(),
      ]),
    )
  }
}

const keyOf = ({ root, file, artifact }: Program, { spec }: CachedEngine): unknown => [
  relativePath(root, file),
  spec.name,
  Boolean(artifact.counters),
]
