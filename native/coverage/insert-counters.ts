import type * as AS from 'assemblyscript'
import type { Counters } from './counters.ts'
import { missingHook, wrap } from '../hooks.ts'
import type { Marks } from './marks.ts'
import type { Asc } from '../asc.ts'

type Ref = AS.ExpressionRef
type Hits = [counter: number, hits: number]

/** The base class of asc's own Binaryen passes. */
interface Pass {
  _currentExpression: Ref
  walkFunction(fn: AS.FunctionRef): void
  visit(code: Ref): void
  replaceCurrent(code: Ref): void
}

/** Turns marks into increments in each function, as soon as asc has finished it and before its own passes run. */
export function insertCounters(as: Asc, compiler: AS.Compiler, marks: Marks, counters: Counters): void {
  const { module } = compiler
  const pass = createPass(compiler)
  /** While a folded expression is walked, the counters found in it. */
  let found: Set<number> | undefined

  wrap<Pass['visit']>(pass, 'visit', (visitChildren) => (code) => {
    visitChildren(code)
    const mark = marks.take(code)
    if (!mark) return
    // Children are visited first, so a part that still has its mark is not in the tree.
    const folded = mark.parts.flatMap((part) => (marks.has(part) ? hitsOfFolded(part) : []))
    const hits = [...mark.counters.map((counter): Hits => [counter, 1]), ...folded]
    if (!hits.length) return
    for (const [counter] of hits) found?.add(counter)
    const increments = hits.map(([counter, count]) => counters.add(counter, count))
    const parent = pass._currentExpression
    pass._currentExpression = code
    pass.replaceCurrent(module.block(null, [...increments, code], as.getExpressionType(code)))
    pass._currentExpression = parent
  })

  /** Instruments the code that asc replaced by its value, and has Binaryen's interpreter run it. */
  function hitsOfFolded(code: Ref): Hits[] {
    // Statements are never folded. One that is missing was compiled twice, as asc does with some loops.
    const type = as.getExpressionType(code)
    if (type === as.TypeRef.None || type === as.TypeRef.Unreachable) return []
    const outer = found
    const inside = (found = new Set())
    const instrumented = module.drop(code)
    pass.visit(instrumented)
    found = outer
    const run = module.block(null, [...[...inside].map((counter) => counters.reset(counter)), instrumented])
    return [...inside].flatMap((counter): Hits[] => {
      const read = module.unary(as.UnaryOp.WrapI64ToI32, counters.get(counter))
      const program = module.block(null, [run, read], as.TypeRef.I32)
      const value = module.runExpression(program, as.ExpressionRunnerFlags.Default, INTERPRETER_DEPTH)
      const hits = value ? as.getConstValueI32(value) : 0
      return hits ? [[counter, hits]] : []
    })
  }

  wrap<AS.Module['addFunction']>(module, 'addFunction', (addFunction) => (name, ...rest) => {
    const fn = addFunction(name, ...rest)
    // A lazy global is initialised by whichever start function asc is compiling when it is first used.
    if (marks.functions.has(name) || /^(~start$|start:)/.test(name)) pass.walkFunction(fn)
    return fn
  })
}

/** asc folds trees up to 50 deep, and counters add levels to them. */
const INTERPRETER_DEPTH = 200

/** asc does not export its `Pass`, but every compiler holds an instance of a subclass. */
function createPass(compiler: AS.Compiler): Pass {
  const Base = compiler.shadowStack && Object.getPrototypeOf(compiler.shadowStack.constructor)
  if (!Base?.prototype?.replaceCurrent || !Base.prototype.walkFunction) throw missingHook('Pass')
  const pass: Pass = new Base(compiler.module)
  if (pass._currentExpression === undefined) throw missingHook('Pass#_currentExpression')
  return pass
}
