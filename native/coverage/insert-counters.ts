import type * as AS from 'assemblyscript'
import type { Counters } from './counters.ts'
import type { Marks } from './marks.ts'
import { type Asc, createPass, hookModule } from '../asc/index.ts'

type Ref = AS.ExpressionRef
type Hits = [counter: number, hits: number]

/** Turns marks into increments in each function, as soon as asc has finished it and before its own passes run. */
export function insertCounters(as: Asc, compiler: AS.Compiler, marks: Marks, counters: Counters): void {
  const { module } = compiler
  /** While a folded expression is walked, the counters found in it. */
  let found: Set<number> | undefined

  const pass = createPass(compiler, (code) => {
    const mark = marks.take(code)
    if (!mark) return
    // Children are visited first, so a part that still has its mark is not in the tree.
    const folded = mark.parts.flatMap((part) => (marks.has(part) ? hitsOfFolded(part) : []))
    const hits = [...mark.counters.map((counter): Hits => [counter, 1]), ...folded]
    if (!hits.length) return
    for (const [counter] of hits) found?.add(counter)
    const increments = hits.map(([counter, count]) => counters.add(counter, count))
    return module.block(null, [...increments, code], as.getExpressionType(code))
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

  hookModule(module, 'addFunction', (addFunction) => (name, ...rest) => {
    const fn = addFunction(name, ...rest)
    // A lazy global is initialised by whichever start function asc is compiling when it is first used.
    if (marks.functions.has(name) || /^(~start$|start:)/.test(name)) pass.walkFunction(fn)
    return fn
  })
}

/** asc folds trees up to 50 deep, and counters add levels to them. */
const INTERPRETER_DEPTH = 200
