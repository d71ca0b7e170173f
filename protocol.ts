// Every message that crosses a thread or a socket. All of it survives JSON.
// There is no logic here: only types, and the few constants that the compiler and the worker must share.

// ---- What a compile says about its module ----

export type NumberType = 'i8' | 'u8' | 'i16' | 'u16' | 'i32' | 'u32' | 'i64' | 'u64' | 'f32' | 'f64' | 'usize'
export type ValueType = NumberType | 'bool' | 'v128' | 'opaque' | { layout: number; nullable: boolean }

export interface FieldLayout {
  name: string
  offset: number
  type: ValueType
}

/** A getter, or the operator that is named `[]`, as an export of the module. */
export interface Accessor {
  name: string
  exported: string
  type: ValueType
}

/** How the instances of one class lie in memory. */
export interface Layout {
  name: string
  kind: 'object' | 'string' | 'buffer' | 'array' | 'staticArray' | 'view' | 'map' | 'set' | 'function'
  /** Declared by the test library. */
  internal: boolean
  /** An abstract class or an interface. */
  abstract?: true
  /** The runtime id in each instance's header. An unmanaged class has none. */
  id?: number
  /** The ids of the class, its bases and its interfaces. */
  lineage: number[]
  /** Without the fields that implement a standard container. */
  fields: FieldLayout[]
  /** A container's item type, or a map's key and value types. */
  contents: ValueType[]
  /** The class's own `==` or `equals`, with the indices of the layouts that it takes as the other operand. */
  equals?: { exported: string; isOperator: boolean; accepts: number[] }
  /** Only under `compat`. */
  accessors?: Accessor[]
}

/** The byte offsets in the block through which the worker steers a spied function, and reads its arguments. */
export const SPY_BLOCK = {
  implementation: 0,
  returns: 4,
  parameterCount: 8,
  result: 16,
  arguments: 32,
  slotSize: 16,
} as const

/** A regular expression literal is compiled to a string: this mark, the flags, a slash and the source. */
export const PATTERN_MARK = '\0pattern\0'

export interface SpyTarget {
  name: string
  /** Of the function's first-class value. */
  address: number
  parameters: ValueType[]
  /** The exported global that switches the spy on, or why there can be none. */
  hook: { global: string } | { refusal: string }
}

/** An import that asc's bindings would take from JavaScript. */
export interface GlueImport {
  module: string
  name: string
  /** The code of its `@external.js`. */
  body?: string
  /** The source that declares it, relative to the root. */
  declaredIn: string
  /** That source is a `.d.ts` file that asc generated. */
  isGenerated: boolean
}

export interface Glue {
  /** asc's `instantiate`, changed to hand its adapted imports to its first argument. */
  code: string
  imports: GlueImport[]
}

export interface ModuleInfo {
  /** Only if the module imports something that the runner does not provide. */
  glue?: Glue
  layouts: Layout[]
  spies: SpyTarget[]
  memory: { initial: number; maximum?: number; shared: boolean }
  /** The bytes, from address 0, through which the globals are saved and loaded. */
  globalsSize: number
  /** Exported globals that hold references, which memory cannot. */
  referenceGlobals: string[]
  /** The indices of the allocator's and the collector's functions, and of those among them that rewrite lists. */
  runtime: { functions: number[]; relinking: number[] }
}

// ---- Values, copied out of WASM memory ----

/** A number or vector as its type and its bits in hex; a plain number is an index into `nodes`. */
export type PortableItem = null | boolean | string | [NumberType | 'v128', string] | number

export type PortableNode =
  | { kind: 'object'; name: string; fields: [string, PortableItem][] }
  | { kind: 'list' | 'set'; name: string; items: PortableItem[] }
  | { kind: 'map'; entries: [PortableItem, PortableItem][] }
  | { kind: 'numbers'; name: string; type: NumberType; base64: string }
  | { kind: 'function' }

/** Flat, so that cycles and long chains survive JSON. */
export interface Portable {
  root: PortableItem
  nodes: PortableNode[]
}

export interface Image {
  width: number
  height: number
  rgbaBase64: string
}

// ---- Tests and their results. `Place` is `Frame` in an engine, and `Position` once mapped. ----

export interface Frame {
  functionIndex: number
  offset: number
}

export interface Position {
  name: string
  file: string
  line: number
  column: number
}

export interface TaskOptions {
  timeout?: number
  retry?: number
  repeats?: number
  fails?: boolean
  /** How many cases a property has. */
  runs?: number
  meta?: Record<string, unknown>
}

export interface Task<Place = Position> {
  id: number
  kind: 'suite' | 'test' | 'bench'
  name: string
  mode: 'run' | 'skip' | 'only' | 'todo'
  /** With those of the suites around it. */
  options: TaskOptions
  stack: Place[]
  /** The case of a table, for the name. */
  row?: { index: number; value: Portable }
  children: Task<Place>[]
  /** A suite with `beforeAll` or `afterAll`, which takes a step of each. */
  hasSuiteHooks: boolean
  /** A test that runs once for each of many drawn cases. */
  isProperty?: true
}

/** The task of a file in which nothing is declared. */
export const emptyRoot = <Place>(): Task<Place> => ({
  id: 0,
  kind: 'suite',
  name: '',
  mode: 'run',
  options: {},
  stack: [],
  children: [],
  hasSuiteHooks: false,
})

export interface Failure<Place = Position> {
  name: string
  message: string
  stack: Place[]
  diff?: { actual: Portable; expected: Portable }
  /** The test could not be judged, so neither `toThrow` nor `fails` may turn this into a pass. */
  fatal?: boolean
}

export interface Tolerance {
  threshold?: number
  allowedMismatchedPixels?: number
  allowedMismatchedPixelRatio?: number
}

export type Subject = { kind: 'pixels' | 'canvas'; image: Image } | { kind: 'markup'; html: string }

export type CheckRequest =
  | { kind: 'snapshot'; value: Portable; hint: string | null }
  | { kind: 'inlineSnapshot'; value: Portable; snapshot: string | null }
  | { kind: 'acrossEngines'; value: Portable; name: string | null }
  | { kind: 'screenshot'; subject: Subject; name: string | null; tolerance: Tolerance }

/** An assertion that only Node can judge, once its test has run. */
export type Check<Place = Position> = CheckRequest & { label: string | null; stack: Place[] }

export interface Step {
  kind: 'beforeAll' | 'test' | 'afterAll'
  task: number
  /** The task's name as Vitest has it. */
  name: string
  attempt: number
  repeat: number
  /** Every step of a property has this. */
  property?: PropertySearch | PropertyReplay
}

export interface Outcome<Place = Position> {
  failures: Failure<Place>[]
  checks: Check<Place>[]
  skipped?: { note: string | null }
  annotations: { message: string; type: string }[]
  meta: Record<string, unknown>
  /** Milliseconds in the engine. */
  duration: number
  /** What the test drew, if that may be needed. */
  canvas?: Image
  /** A benchmark's milliseconds per call, one for each batch of calls. */
  samples?: number[]
  /** The case of a property that the failures and checks are of. */
  property?: { choices: StoredCase; failure?: PropertyFailure<Place> }
  /** For each replayed case of a property, a hash of each value to compare across engines. */
  digests?: string[][]
}

export interface Log {
  level: 'log' | 'debug' | 'info' | 'warn' | 'error'
  text: string
}

export interface Discovery<Place = Position> {
  root: Task<Place>
  failures: Failure<Place>[]
}

// ---- Properties ----

/** One drawn value, such as `"int 5"` or `"bytes 00ff"`, or the items of a list. Counterexample files hold these. */
export type StoredChoice = string | StoredCase[]
export type StoredCase = StoredChoice[]

export interface FuzzPlan {
  seconds: number
  /** The module with probes. */
  wasmBase64: string
  /** The probes below this number count the branches of the user's own code. */
  ownBranches: number
  corpus: StoredCase[]
}

export interface PropertySearch {
  kind: 'search'
  /** The kept counterexamples, which are tried first. */
  stored: StoredCase[]
  /** The indices of the functions that the user wrote. */
  ownFunctions: number[]
  fuzz?: FuzzPlan
  /** Why the property cannot run. */
  fault?: string
}

/** Another engine wants to know the values of these cases. It gets their digests, or the checks of one in full. */
export interface PropertyReplay {
  kind: 'replay'
  cases: StoredCase[]
  inFull?: boolean
}

export interface PropertyDraw<Place = Position> {
  value: Portable
  stack: Place[]
}

export interface PropertyFailure<Place = Position> {
  origin: 'stored' | 'random' | 'fuzz'
  seed: number
  /** Up to and with the first that failed. */
  cases: number
  /** How often shrinking found a smaller case. */
  steps: number
  ranOutOfTime: boolean
  draws: PropertyDraw<Place>[]
  /** Where Node keeps the case, or would have. */
  file?: { path: string; unwritten?: { reason: string; text: string } }
}

export interface FuzzProgress {
  cases: number
  seconds: number
  secondsLeft: number
  isOver: boolean
  branches: number
  corpusSize: number
  /** If it has changed. */
  corpus?: StoredCase[]
}

/** A running property waits for Node's answer to one of these. */
export type PropertyQuestion =
  { kind: 'compare'; cases: StoredCase[] } | ({ kind: 'progress' } & FuzzProgress)

export interface PropertyAnswer {
  /** The other engines that ran the cases, each for as many as it has digests. */
  engines: { engine: string; digests: string[][]; failure?: string }[]
  isCancelled: boolean
}

// ---- The worker and the user's imports module ----

export interface ImportsUtils {
  liftString(pointer: number): string | null
  lowerString(text: string | null): number
  /** A copy of an `ArrayBuffer`, `Uint8Array`, `Uint8ClampedArray`, `Array<u8>` or `StaticArray<u8>`. */
  liftBytes(pointer: number): Uint8Array | null
  /** `type` is what the import is declared to return. Default: `'ArrayBuffer'`. */
  lowerBytes(bytes: Uint8Array | null, type?: 'ArrayBuffer' | 'Uint8Array' | 'Uint8ClampedArray'): number
}

export interface ImportsContext {
  memory: WebAssembly.Memory
  module: WebAssembly.Module
  utils: ImportsUtils
  /** Blank for each test. The `node` engine has none. */
  canvas: OffscreenCanvas
}

export type ImportsFactory = (context: ImportsContext) => WebAssembly.Imports | Promise<WebAssembly.Imports>

// ---- Data files, which the worker asks Node for while it waits ----

export interface DataQuestion {
  kind: 'read' | 'list'
  path: string
  relativeTo: 'testFile' | 'root'
}

export type TextEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32'
export type FolderEntry = [name: string, kind: 'file' | 'folder']

/** A browser gets a large file as the URL of a blob that its page holds. Only the `node` engine gets `bytes`. */
export type DataContent = { base64: string } | { url: string } | { bytes: Uint8Array }

export type DataAnswer =
  { content: DataContent; encoding: TextEncoding } | { entries: FolderEntry[] } | { fault: string }

export interface WasiSettings {
  args?: string[]
  env?: Record<string, string>
}

// ---- Node and the worker ----

export interface RunSettings {
  engine: string
  /** In milliseconds; 0 is no limit. */
  testTimeout: number
  hookTimeout: number
  hookOrder: 'stack' | 'list' | 'parallel'
  requireAssertions: boolean
  seed: number
  memory: { initial?: number; maximum?: number }
  wasi?: WasiSettings | false
  /** A headed run: no timeouts, and the page shows the canvas. */
  debugging: boolean
}

export interface LoadRequest {
  /** By URL only for DevTools, which finds the source map beside it. A fetch is slower than a message. */
  wasm: { base64: string } | { url: string }
  info: ModuleInfo
  /** The binary records its own positions, for an engine whose stacks have none. */
  tracksPositions: boolean
  importsUrl?: string
  /** The bundle of the JavaScript modules that the glue imports from. */
  glueModulesUrl?: string
  /** Where a `DataQuestion` goes: a URL, or for the `node` engine the name of a channel. */
  dataAddress?: string
  settings: RunSettings
}

export interface WorkerApi {
  /** Runs the file's top-level code. */
  load(request: LoadRequest): Promise<Discovery<Frame>>
  /** Sends one `outcome` a step, and stops after the first that is not a plain pass. */
  run(steps: Step[]): Promise<void>
  /** Answers the latest `question`. */
  answer(answer: PropertyAnswer): void
}

export type WorkerEvent =
  | { event: 'phase'; name: string; timeout: number }
  | { event: 'log'; log: Log }
  | { event: 'coverage'; counts: [counter: number, hits: number][] }
  | { event: 'outcome'; outcome: Outcome<Frame> }
  | { event: 'canvas'; image: Image }
  | { event: 'question'; question: PropertyQuestion }
  | { event: 'died'; reason: string }

// ---- Node and the page ----

/** A message on the page's socket: for or from one of its workers, or the page itself as lane 0. The page sends arrays of them. */
export interface Envelope {
  lane: number
  message: unknown
}

export interface TestView {
  id: string
  name: string
  state: 'pending' | 'running' | 'passed' | 'failed' | 'skipped'
  errors: string[]
}

export interface FileView {
  file: string
  project: string
  tests: TestView[]
  errors: string[]
  canRerun: boolean
}

export interface PageApi {
  spawn(lane: number): void
  terminate(lane: number): void
  /** Renders at the top left corner, and returns the size of the content and of the room for it. */
  showMarkup(html: string): Promise<Record<'content' | 'room', { width: number; height: number }>>
  hideMarkup(): void
  /** Downloads a data file unless the page has this version, and returns the URL of its blob. */
  hold(file: string, version: string, from: string): Promise<string>
  showFile(view: FileView): void
  showTest(test: TestView): void
  waitForStart(): Promise<void>
}

export type PageEvent = { event: 'rerun'; test: string }

// ---- The orchestrator and the adapter in Vitest's worker ----

export interface AdapterSettings {
  /** The project's name without its parent's or `as:`. */
  engineName: string
  testTimeout: number
  /** Whether steps may run before Vitest asks for them. */
  runAhead: boolean
  update: 'all' | 'new' | 'none'
  attachmentsDir: string
}

export interface OpenedFile extends Discovery {
  settings: AdapterSettings
  logs: Log[]
  /** The results are replayed from the result cache. */
  cached: boolean
  /** The file is a source, which need not declare any tests. */
  isSource: boolean
}

export type EngineValues = { engine: string } & (
  { checks: Check[]; digests?: string[][]; failure?: string } | { absent: 'skipped' | 'undeclared' }
)

export interface Claim {
  engine: string
  value: unknown
}

export interface SessionApi {
  open(): Promise<OpenedFile>
  run(steps: Step[]): Promise<void>
  /** Renders markup in this engine. */
  photograph(html: string): Promise<Image>
  /** What the same test produces in the run's other engines. */
  askOtherEngines(step: Step): Promise<EngineValues[]>
  /** Offers a value for a stored file. Returns the earlier offer of this run, if there was one. */
  claim(key: string, value: unknown): Claim | undefined
}

export type StepEvent = { log: Log } | { outcome: Outcome }
export type SessionEvent = { event: 'listening' } | { event: 'steps'; events: StepEvent[] }

/** Asks the orchestrator to serve a `SessionApi` on a channel. */
export interface SessionRequest {
  event: 'open'
  channel: string
  project: string
  file: string
  /** The channel of the file that this worker of Vitest's ran before, which is over. */
  leaves?: string
}

// ---- The orchestrator and its compile workers ----

export interface BuildRequest {
  root: string
  /** Relative to `root`, with forward slashes. */
  file: string
  purpose: 'test' | 'inSourceTest' | 'bench'
  asconfig: string | false
  target?: string
  flags: string[]
  globals: 'none' | 'vitest' | 'as-pect'
  coverage?: { include: string[]; exclude: string[] }
}
