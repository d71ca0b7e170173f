import type * as AS from 'assemblyscript'
import type { Marks } from './marks.ts'
import type { ProbeTable } from './probes.ts'
import { type Asc, hookCompiler } from '../asc/index.ts'
import { isLogical, withoutParentheses } from './syntax.ts'

type Ref = AS.ExpressionRef
type Compiler = AS.Compiler

/** A statement or expression that asc is in the middle of compiling. */
interface Frame {
  /** The function that its code goes into. A callee is compiled on first use, inside its caller's frame. */
  target: AS.Function
  parts: { node: AS.Node; code: Ref }[]
  /** What asc last found out about one of its conditions. */
  condition?: AS.ConditionKind
}

/**
 * Watches asc compile, and marks the code of every probed node. Expressions stay exactly as asc made them,
 * because it reads them back to fold constants, narrow nullable types and drop dead branches. Statements
 * gain only a block and a `nop`, which are as constant as what they hold.
 */
export function observe(as: Asc, compiler: Compiler, probes: ProbeTable, marks: Marks): void {
  const { module } = compiler
  const frames: Frame[] = []
  let labels = 0
  /** The caller's flow while asc fills in the arguments that a direct call leaves out. */
  let callerFlow: AS.Flow | undefined

  const target = (): AS.Function => compiler.currentFlow.targetFunction
  const enter = (): void => void frames.push({ target: target(), parts: [] })

  function mark(code: Ref, counters: number[], parts: Frame['parts'] = []): Ref {
    marks.add(code, { counters, parts: parts.map((part) => part.code) })
    marks.functions.add(target().internalName)
    return code
  }

  function addToParent(node: AS.Node, code: Ref): Ref {
    const parent = frames.at(-1)
    if (parent?.target === target()) parent.parts.push({ node, code })
    return code
  }

  /** The label keeps asc from merging the block into the one around it. */
  function counted(counters: number[], ...code: Ref[]): Ref {
    return module.block(`coverage|${labels++}`, [mark(module.nop(), counters), ...code])
  }

  hookCompiler(compiler, 'compileStatement', (compile) => (node, ...rest) => {
    enter()
    const code = compile(node, ...rest)
    const { parts } = frames.pop()!
    const counters = probes.evaluate.get(node)
    if (!counters && !parts.length) return code
    return addToParent(node, mark(counted(counters ?? [], code), [], parts))
  })

  hookCompiler(compiler, 'compileExpression', (compile) => (outer, type, constraints) => {
    enter()
    const code = compile(outer, type, constraints)
    const frame = frames.pop()!
    const node = withoutParentheses(as, outer)
    const counters =
      probes.evaluate.get(node) ?? (compiler.currentFlow !== callerFlow && probes.default.get(node))
    if (!counters && !frame.parts.length) return code
    return addToParent(node, mark(code, counters || [], evaluatedParts(as, node, frame)))
  })

  hookCompiler(compiler, 'evaluateCondition', (evaluate) => (code) => {
    const condition = evaluate(code)
    if (frames.length) frames.at(-1)!.condition = condition
    return condition
  })

  hookCompiler(compiler, 'compileIfStatement', (compile) => (node) => {
    const code = compile(node)
    const counters = probes.skip.get(node)
    const condition = frames.at(-1)!.condition
    if (!counters || condition === as.ConditionKind.True) return code
    if (condition === as.ConditionKind.False) return module.block(null, [code, counted(counters)])
    const ifFalse = as.getIfFalse(code)
    return module.if(
      as.getIfCondition(code),
      as.getIfTrue(code),
      counted(counters, ...(ifFalse ? [ifFalse] : [])),
    )
  })

  hookCompiler(compiler, 'compileFunctionBody', (compile) => (fn, body) => {
    const node = fn.prototype.bodyNode!
    const counters = probes.call.get(node)
    if (counters) body.push(addToParent(node, mark(counted(counters), [])))
    return compile(fn, body)
  })

  // A constant initialiser leaves no code behind, so it is counted where the file's top-level code would run it.
  hookCompiler(compiler, 'compileGlobal', (compile) => (global) => {
    const owner = global.hasDecorator(as.DecoratorFlags.Lazy) ? global.file.startFunction : target()
    frames.push({ target: owner, parts: [] })
    const isCompiled = compile(global)
    const { parts } = frames.pop()!
    if (parts.length) compiler.currentBody.push(mark(module.nop(), [], parts))
    return isCompiled
  })

  // asc passes constant defaults from the call site. If any is not constant, a stub computes all of them again.
  hookCompiler(compiler, 'makeCallDirect', (makeCall) => (fn, operands, node, ...rest) => {
    const given = (operands?.length ?? 0) - (fn.is(as.CommonFlags.Instance) ? 1 : 0)
    if (given >= fn.signature.parameterTypes.length) return makeCall(fn, operands, node, ...rest)
    const outer = callerFlow
    callerFlow = compiler.currentFlow
    const code = makeCall(fn, operands, node, ...rest)
    callerFlow = outer
    const counters = fn.prototype.functionTypeNode.parameters
      .slice(given)
      .flatMap(
        ({ initializer }) => (initializer && probes.default.get(withoutParentheses(as, initializer))) ?? [],
      )
    const isPlainCall =
      as.getExpressionId(code) === as.ExpressionId.Call && !as.getCallTarget(code)?.endsWith('@varargs')
    return counters.length && isPlainCall ? addToParent(node, mark(code, counters)) : code
  })
}

/** For the value of `false && x`, asc compiles `x` and then throws it away: that is not folding. */
function evaluatedParts(as: Asc, node: AS.Node, { parts, condition }: Frame): Frame['parts'] {
  if (!isLogical(as, node)) return parts
  const shortCircuit = node.operator === as.Token.Bar_Bar ? as.ConditionKind.True : as.ConditionKind.False
  const right = withoutParentheses(as, node.right)
  return condition === shortCircuit ? parts.filter((part) => part.node !== right) : parts
}
