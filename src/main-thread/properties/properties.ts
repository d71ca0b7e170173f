import { LIBRARY } from '../../../native/asc/index.ts'
import type {
  Claim,
  EngineValues,
  Outcome,
  PropertyAnswer,
  PropertyQuestion,
  PropertySearch,
  Step,
  StoredCase,
  Task,
} from '../../../protocol.ts'
import type { Artifact } from '../../shared/artifact.ts'
import { messageOf } from '../../shared/errors.ts'
import { relativePath } from '../../shared/paths.ts'
import { writeAtomically } from '../../shared/write-atomically.ts'
import { usersSegments } from '../build/code-map.ts'
import {
  type TestPath,
  counterexampleFile,
  formatCounterexamples,
  readCounterexamples,
} from './counterexamples.ts'
import { Fuzzing, parseSeconds } from './fuzzing.ts'
import { fuzzSetting, isCI } from './settings.ts'

/** What the properties of a file need of its session. */
export interface PropertyHost {
  program: { root: string; file: string; artifact: Artifact }
  engineName: string
  /** Offers a value. Returns the earlier offer of this run, by any engine, if there was one. */
  claim(key: string, value: unknown): Claim | undefined
  askOtherEngines(step: Step): Promise<EngineValues[]>
  onCancel(listener: () => void): void
  say(message: string): void
}

interface Known {
  task: Task
  path: TestPath
  file: string
  /** In this session. A retry starts with them, so that it cannot pass by missing what a search found. */
  found: StoredCase[]
}

/** The indices of the functions that hold code of the user's. */
function ownFunctionsOf({ code }: Artifact): number[] {
  const offsets = usersSegments(code).map(([offset]) => offset)
  let next = 0
  return Object.entries(code.functions).flatMap(([index, { name, start, end }]) => {
    while (offsets[next] < start) next++
    return offsets[next] < end && !name.startsWith(LIBRARY) ? [Number(index)] : []
  })
}

const includes = (cases: StoredCase[], wanted: StoredCase): boolean =>
  cases.some((each) => JSON.stringify(each) === JSON.stringify(wanted))

/** Node's part in the properties of one test file in one engine. The cases themselves run in the engine. */
export class Properties {
  private readonly host: PropertyHost
  private readonly known = new Map<number, Known>()
  private readonly ownFunctions: number[]
  private fuzzing: Fuzzing | undefined
  private isCancelled = false
  private hasCompared = false

  constructor(root: Task, host: PropertyHost) {
    this.host = host
    this.ownFunctions = ownFunctionsOf(host.program.artifact)
    this.collect(root, [])
    if (fuzzSetting()) host.onCancel(() => (this.isCancelled = true))
  }

  /** Adds to the step of a property what the engine needs to know. */
  plan(step: Step): Step {
    const known = this.known.get(step.task)
    if (!known) return step
    const plan: PropertySearch = { kind: 'search', stored: [], ownFunctions: this.ownFunctions }
    try {
      plan.stored = [...this.storedCases(known), ...(step.attempt > 0 ? known.found : [])]
      const seconds = parseSeconds(fuzzSetting() ?? '0')
      if (seconds > 0) plan.fuzz = this.fuzzer().plan(this.nameOf(known), seconds)
    } catch (error) {
      plan.fault = messageOf(error)
    }
    return { ...step, property: plan }
  }

  async answer(step: Step, question: PropertyQuestion): Promise<PropertyAnswer> {
    if (question.kind === 'progress') {
      const known = this.known.get(step.task)!
      const label = `"${known.path.map(([name]) => name).join(' > ')}" in ${this.host.engineName}`
      this.fuzzer().take(this.nameOf(known), label, question)
      return { engines: [], isCancelled: this.isCancelled }
    }
    this.hasCompared = true
    const answers = await this.host.askOtherEngines({
      ...step,
      property: { kind: 'replay', cases: question.cases },
    })
    const engines = answers.flatMap((each) =>
      'checks' in each ? [{ engine: each.engine, digests: each.digests ?? [], failure: each.failure }] : [],
    )
    return { engines, isCancelled: this.isCancelled }
  }

  /** Keeps the case that an outcome has failed with, and notes in the outcome where. */
  conclude(step: Step, { property, failures }: Outcome): void {
    const known = this.known.get(step.task)
    // A fault of the run, or a failure that was asked for, says nothing against the code.
    if (!known || !property?.failure || failures[0]?.fatal || known.task.options.fails) return
    const path = this.nameOf(known)
    if (property.failure.origin === 'stored' && known.found.length === 0) {
      property.failure.file = { path }
      return
    }
    if (!includes(known.found, property.choices)) known.found.push(property.choices)

    let cases = [property.choices]
    try {
      // Nothing is awaited from reading to writing, so no other engine can come between.
      const stored = readCounterexamples(known.file)
      const isNew = !includes(stored, property.choices)
      cases = isNew ? [...stored, property.choices] : stored
      if (isNew && isCI()) throw new Error('nothing is written under CI')
      if (isNew) writeAtomically(known.file, formatCounterexamples(known.path, cases))
      property.failure.file = { path }
    } catch (error) {
      const unwritten = { reason: messageOf(error), text: formatCounterexamples(known.path, cases) }
      property.failure.file = { path, unwritten }
    }
  }

  /** Not if the results depend on other engines, or a file has gained a case that this engine did not try. */
  areReplayable(): boolean {
    const isUnchanged = (known: Known): boolean =>
      JSON.stringify(this.firstRead(known)) === JSON.stringify(this.read(known))
    return !this.hasCompared && [...this.known.values()].every(isUnchanged)
  }

  private storedCases(known: Known): StoredCase[] {
    const read = this.firstRead(known)
    if (typeof read === 'string') throw new Error(`The counterexample file ${this.nameOf(known)} ${read}`)
    return read
  }

  /** As the file was when the run first looked, so that every engine has the same cases, whichever goes first. */
  private firstRead(known: Known): StoredCase[] | string {
    const now = this.read(known)
    return (this.host.claim(known.file, now)?.value as typeof now | undefined) ?? now
  }

  /** The cases, or what is wrong with the file. */
  private read({ file }: Known): StoredCase[] | string {
    try {
      return readCounterexamples(file)
    } catch (error) {
      return messageOf(error)
    }
  }

  private nameOf({ file }: Known): string {
    return relativePath(this.host.program.root, file)
  }

  private fuzzer(): Fuzzing {
    const { program, say } = this.host
    const { ownFunctions } = this
    return (this.fuzzing ??= new Fuzzing({
      root: program.root,
      wasm: program.artifact.wasm,
      ownFunctions,
      say,
    }))
  }

  private collect(suite: Task, above: TestPath): void {
    const seen = new Map<string, number>()
    for (const task of suite.children) {
      // Only suites and properties count, so that adding a test of the same name loses no file.
      if (task.kind !== 'suite' && !task.isProperty) continue
      const key = `${task.kind} ${task.name}`
      seen.set(key, (seen.get(key) ?? 0) + 1)
      const path: TestPath = [...above, [task.name, seen.get(key)!]]
      if (task.kind === 'suite') this.collect(task, path)
      else
        this.known.set(task.id, {
          task,
          path,
          file: counterexampleFile(this.host.program.file, path),
          found: [],
        })
    }
  }
}
