import { type CompilerMethods, type ModuleMethods, type ResolverMethods, STOPPING_CODE } from './hooks.ts'
import { type AscPass, createAscPass } from './pass.ts'
import type { AscModules } from './types.ts'

/** Requires a reason for each name that is typed, and allows others. */
type Reasons<Typed> = Record<keyof Typed, string> & Record<string, string>

const because = <Name extends string>(names: readonly Name[], reason: string): Record<Name, string> =>
  Object.fromEntries(names.map((name) => [name, reason])) as Record<Name, string>

/**
 * What we use of asc beyond its interface for transforms, and why. Every supported version has all of these,
 * and needs each use, unless the reason names versions.
 */
const INTERNALS = {
  Compiler: {
    compile: 'Transforms are not given the compiler, so it is caught as it starts.',
    compileExpression: 'Coverage marks expressions, and positions and inference follow the current node.',
    compileStatement: 'Coverage marks statements, and positions and inference follow the current node.',
    compileIfStatement: 'Coverage counts an `else` that is not written.',
    compileFunctionBody: 'Coverage counts calls.',
    compileGlobal: 'Coverage counts constant initialisers.',
    evaluateCondition: 'Coverage learns which branches asc drops.',
    makeCallDirect: 'Coverage counts default arguments.',
    compileFile: 'The equality of classes is compiled as they turn up.',
    compileFunction: 'The equality of classes is compiled as they turn up.',
    ensureRuntimeFunction: 'The overrides of a spied method become values.',
    addDebugLocation: 'Inlined library code gets the position of its call.',
    ensureStaticString: 'An equality that does not compile is replaced by a message.',
    currentFlow: 'Tells which function code goes into.',
    currentBody: 'Coverage adds to top-level code.',
    shadowStack: 'Leads to the class `Pass`.',
  } satisfies Reasons<CompilerMethods>,
  Resolver: {
    maybeInferCall: 'The test API takes `null` and regular expressions.',
    resolveFunctionExpression: 'asc gives `() => 1` the type that `() => void` has everywhere.',
    resolvePropertyAccessExpression: 'asc infers no type for `math.add`.',
    lookupThisExpression: 'asc finds no members of `this` in a mock.',
    resolveOverrides: 'A spy on a method finds the one that the object would run.',
  } satisfies Reasons<ResolverMethods>,
  Module: {
    addFunction: 'Coverage instruments each function as it is finished.',
    runPasses: 'In 0.27, passes that would spoil positions are taken out of the list.',
    ...because(STOPPING_CODE, 'Instructions that can fail get their own positions.'),
  } satisfies Reasons<ModuleMethods>,
  Pass: {
    _currentExpression: 'Coverage replaces expressions.',
    replaceCurrent: 'Coverage replaces expressions.',
    visit: 'Coverage walks compiled code.',
    walkFunction: 'Coverage walks compiled code.',
  } satisfies Reasons<AscPass>,
  Parser: {
    parseFile: 'Libraries are parsed once for all compiles.',
    backlog: 'A reused library asks for its imports.',
    dependees: 'A reused library asks for its imports.',
    donelog: 'A reused library counts as parsed.',
    seenlog: 'A reused library counts as parsed.',
  },
  JSBuilder: {
    build: "A test's imports get asc's own glue.",
    getExternalCode: 'Tells which imports have an `@external.js` body.',
    walk: "The glue leaves out the module's exports.",
  },
  asc: {
    libraryFiles: '`--lib` changes this list for good, so it is restored after each compile.',
  },
  binaryen: {
    Function: 'A spy replaces the body of a function.',
    setPassArgument: 'From 0.27.23 on, single functions are kept from being inlined.',
  },
}

/** Throws if the compiler lacks one of the internals, so that no feature can fall idle unnoticed. */
export function checkInternals({ asc, as, binaryen }: AscModules): void {
  const program = orNothing(() => as.newProgram(as.newOptions()))
  const compiler = orNothing(() => new as.Compiler(program!))
  const owners: Record<keyof typeof INTERNALS, object | undefined> = {
    Compiler: compiler,
    Resolver: program?.resolver,
    Module: program?.module,
    Pass: orNothing(() => createAscPass(compiler!)),
    Parser: program?.parser,
    JSBuilder: as.JSBuilder?.prototype,
    asc,
    binaryen,
  }
  const missing = Object.entries(owners).flatMap(([owner, found]) =>
    found
      ? Object.keys(INTERNALS[owner as keyof typeof INTERNALS])
          .filter((name) => Reflect.get(found, name) === undefined)
          .map((name) => `${owner}#${name}`)
      : [owner],
  )
  program?.module?.dispose()
  if (missing.length === 0) return
  throw new Error(
    `assemblyscript ${asc.version} has no ${missing.join(', ')}, which the test runner needs. ` +
      'Run: npm install --save-dev assemblyscript@0.28',
  )
}

function orNothing<T>(create: () => T): T | undefined {
  try {
    return create()
  } catch {
    return undefined
  }
}
