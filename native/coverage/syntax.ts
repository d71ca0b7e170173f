import type * as AS from 'assemblyscript'
import type { Asc } from '../asc/index.ts'

/** The nodes directly under `node`. Found by reflection, so that new syntax in asc is walked too. */
export function childrenOf(as: Asc, node: AS.Node): AS.Node[] {
  return Object.values(node)
    .flat()
    .filter((value): value is AS.Node => value instanceof as.Node)
}

export function withoutParentheses(as: Asc, node: AS.Node): AS.Node {
  while (node instanceof as.ParenthesizedExpression) node = node.expression
  return node
}

export function isLogical(as: Asc, node: AS.Node): node is AS.BinaryExpression {
  return (
    node instanceof as.BinaryExpression &&
    (node.operator === as.Token.Ampersand_Ampersand || node.operator === as.Token.Bar_Bar)
  )
}

/** Whether a condition can only hold where `isDefined(VITEST)` does. */
function needsVitest(as: Asc, condition: AS.Node): boolean {
  const node = withoutParentheses(as, condition)
  if (node instanceof as.BinaryExpression) {
    const sides = [node.left, node.right].filter((side) => needsVitest(as, side))
    if (node.operator === as.Token.Ampersand_Ampersand) return sides.length > 0
    const isComparedWithTrue = [node.left, node.right].some(({ kind }) => kind === as.NodeKind.True)
    const equalities = [as.Token.Equals_Equals, as.Token.Equals_Equals_Equals]
    return sides.length > 0 && isComparedWithTrue && equalities.includes(node.operator)
  }
  const isNamed = (name: AS.Node | undefined, text: string): boolean =>
    name instanceof as.IdentifierExpression && name.text === text
  return (
    node instanceof as.CallExpression &&
    isNamed(node.expression, 'isDefined') &&
    isNamed(node.args[0], 'VITEST')
  )
}

/** Whether `node` is `if (isDefined(VITEST)) ...`, with or without further conditions. */
export function isInSourceTest(as: Asc, node: AS.Node): boolean {
  return node instanceof as.IfStatement && needsVitest(as, node.condition)
}

/** Whether Istanbul counts `node` as a statement. A variable counts by its initialiser instead. */
export function isCountedStatement(as: Asc, node: AS.Node): boolean {
  switch (node.kind) {
    case as.NodeKind.Break:
    case as.NodeKind.Continue:
    case as.NodeKind.Do:
    case as.NodeKind.Expression:
    case as.NodeKind.For:
    case as.NodeKind.ForOf:
    case as.NodeKind.If:
    case as.NodeKind.Return:
    case as.NodeKind.Switch:
    case as.NodeKind.Throw:
    case as.NodeKind.Try:
    case as.NodeKind.Void:
    case as.NodeKind.While:
      return true
    default:
      return false
  }
}
