import type * as AS from 'assemblyscript'
import type { BranchType, FileItems, Span } from './counter-map.ts'
import type { Place, Probe } from './probes.ts'
import { SourceText } from './source-text.ts'
import type { Asc } from '../asc/index.ts'
import { childrenOf, isCountedStatement, isInSourceTest, isLogical, withoutParentheses } from './syntax.ts'

/** The statements, functions and branches of a freshly parsed file, by Istanbul's rules, and where to count them. */
export function findItems(as: Asc, source: AS.Source): { items: FileItems | null; probes: Probe[] } {
  const text = new SourceText(as, source)
  if (text.isIgnored) return { items: null, probes: [] }
  const finder = new ItemFinder(as, text)
  for (const statement of source.statements) finder.visit(statement, '')
  return { items: finder.items, probes: finder.probes }
}

type Arm = { place: Place; span?: Span }

class ItemFinder {
  readonly items: FileItems = { statements: [], functions: [], branches: [], counters: 0 }
  readonly probes: Probe[] = []
  private readonly as: Asc
  private readonly text: SourceText
  private readonly names: Set<string> = new Set()

  constructor(as: Asc, text: SourceText) {
    this.as = as
    this.text = text
  }

  /** `owner` is the dotted name of the classes and namespaces around the node. */
  visit(node: AS.Node, owner: string): void {
    const as = this.as
    if (this.text.hint(node) === 'next' || isInSourceTest(as, node)) return
    if (node instanceof as.EnumDeclaration || node instanceof as.DecoratorNode) return
    if (node instanceof as.FunctionDeclaration && !node.body) return
    if (node instanceof as.ClassDeclaration || node instanceof as.NamespaceDeclaration)
      owner += `${node.name.text}.`

    if (isCountedStatement(as, node)) this.addStatement(node, () => node)
    for (const child of this.addItemsOf(node, owner) ?? childrenOf(as, node)) this.visit(child, owner)
  }

  /** Returns the nodes to visit next, where they are not simply the children. */
  private addItemsOf(node: AS.Node, owner: string): AS.Node[] | void {
    const as = this.as
    if (node instanceof as.IfStatement) return this.addIf(node)
    if (isLogical(as, node)) return this.addLogical(node)
    if (node instanceof as.FunctionDeclaration) return this.addFunction(node, owner)
    if (node instanceof as.ForStatement && node.initializer instanceof as.ExpressionStatement) {
      // To asc the `i = 0` of a `for` is a statement; to JavaScript it is an expression.
      return [
        node.initializer.expression,
        ...childrenOf(as, node).filter((child) => child !== node.initializer),
      ]
    }
    if (node instanceof as.VariableLikeDeclarationStatement && node.initializer) {
      this.addStatement(node.initializer, () => node.initializer)
    } else if (node instanceof as.ParameterNode && node.initializer) {
      const place: Place = { on: 'default', at: () => node.initializer }
      this.addBranch('default-arg', node, [{ place, span: this.text.span(node.initializer) }])
    } else if (node instanceof as.TernaryExpression) {
      this.addBranch('cond-expr', node, this.operands([() => node.ifThen, () => node.ifElse]))
    } else if (node instanceof as.SwitchStatement) {
      this.text.locateCases(node)
      const cases = node.cases.filter(
        (arm) => this.text.hint(arm) !== 'next' && !this.text.isOnIgnoredLine(arm),
      )
      const arms = cases.map((arm): Arm => ({
        place: { on: 'branch', at: () => arm },
        span: this.text.span(arm),
      }))
      this.addBranch('switch', node, arms)
    }
  }

  private addIf(node: AS.IfStatement): AS.Node[] {
    const hint = this.text.hint(node)
    const arms: Arm[] = []
    const next: AS.Node[] = [node.condition]
    if (hint !== 'if') {
      arms.push({ place: { on: 'branch', at: () => node.ifTrue }, span: this.text.span(node) })
      next.push(node.ifTrue)
    }
    if (hint !== 'else' && node.ifFalse) {
      arms.push({ place: { on: 'branch', at: () => node.ifFalse }, span: this.text.span(node.ifFalse) })
      next.push(node.ifFalse)
    } else if (hint !== 'else') {
      // Istanbul tells branches apart by their first arm's span, so that one must have one.
      arms.push({
        place: { on: 'skip', at: () => node },
        span: arms.length ? undefined : this.text.span(node),
      })
    }
    this.addBranch('if', node, arms)
    return next
  }

  /** A whole chain of `&&` and `||` is one branch, with an arm for each operand. */
  private addLogical(chain: AS.BinaryExpression): AS.Node[] {
    const leavesOf = (node: AS.BinaryExpression): (() => AS.Node)[] =>
      [() => node.left, () => node.right].flatMap((at) => {
        const operand = withoutParentheses(this.as, at())
        const isInnerChain = isLogical(this.as, operand) && this.text.hint(at()) !== 'next'
        return isInnerChain ? leavesOf(operand) : [at]
      })
    const leaves = leavesOf(chain)
    this.addBranch('binary-expr', chain, this.operands(leaves))
    return leaves.map((at) => at())
  }

  private operands(operands: (() => AS.Node)[]): Arm[] {
    return operands
      .filter(
        (at) => ![at(), withoutParentheses(this.as, at())].some((node) => this.text.hint(node) === 'next'),
      )
      .map((at) => ({ place: { on: 'evaluate', at }, span: this.text.span(at()) }))
  }

  private addFunction(node: AS.FunctionDeclaration, owner: string): AS.Node[] {
    const as = this.as
    const body = node.body!
    if (!this.text.isOnIgnoredLine(node)) {
      this.items.functions.push({
        counter: this.addCounter({ on: 'call', at: () => node.body }),
        name: this.nameOf(node, owner),
        method: node instanceof as.MethodDeclaration ? node.name.text : undefined,
        head: node.name.text ? this.text.span(node.name) : this.text.firstCharacter(node),
        body: this.text.span(body),
      })
    }
    // In JavaScript, `constructor(public x: i32)` has a statement that assigns the field.
    for (const parameter of node.signature.parameters) {
      if (parameter.implicitFieldDeclaration) this.addStatement(parameter, () => node.body, 'call')
    }
    if (!(body instanceof as.ExpressionStatement)) return [...node.signature.parameters, body]
    this.addStatement(body.expression, () => body.expression)
    return [...node.signature.parameters, body.expression]
  }

  /** Unique within the file, because lcov tells functions apart by name. */
  private nameOf(node: AS.FunctionDeclaration, owner: string): string {
    const as = this.as
    const index = this.items.functions.length
    const accessor = node.is(as.CommonFlags.Get) ? 'get ' : node.is(as.CommonFlags.Set) ? 'set ' : ''
    let name = node.name.text ? accessor + owner + node.name.text : `(anonymous_${index})`
    if (this.names.has(name)) name += `_${index}`
    this.names.add(name)
    return name
  }

  private addStatement(node: AS.Node, at: Place['at'], on: Place['on'] = 'evaluate'): void {
    if (this.text.isOnIgnoredLine(node)) return
    this.items.statements.push({
      counter: this.addCounter({ on, at }),
      span: this.text.span(node),
    })
  }

  private addBranch(type: BranchType, node: AS.Node, arms: Arm[]): void {
    if (!arms.length || this.text.isOnIgnoredLine(node)) return
    const counted = arms.map(({ place, span }) => ({ counter: this.addCounter(place), span }))
    this.items.branches.push({ type, span: this.text.span(node), arms: counted })
  }

  private addCounter(place: Place): number {
    this.probes.push({ ...place, counter: this.items.counters })
    return this.items.counters++
  }
}
