import type { Element, File, Node, Program, Range, Source } from 'assemblyscript'
import { type Asc, LIBRARY, isInternal } from '../asc/index.ts'
import { childrenOf } from '../coverage/syntax.ts'

/** A package's files are in a folder of its name, and the standard library has only these folders. */
const STANDARD = /^~lib\/([^/]+$|(bindings|rt|shared|util)\/)/

export const isStandard = (source: Source): boolean => STANDARD.test(source.internalPath)

/**
 * Tells test code from the code that is shipped. Test code is:
 * - the test file and the test library;
 * - a module that imports or calls the test API, which makes it a helper;
 * - in a source with tests of its own, what `VITEST` guards and the other statements that call the API.
 */
export function recognizeTestCode(as: Asc, program: Program): (node: Node) => boolean {
  const rangesBySource = new Map<Source, Range[] | 'all'>()

  const within = (node: Node): Node[] => [node, ...childrenOf(as, node).flatMap(within)]
  const isFlag = (node: Node): boolean => node instanceof as.IdentifierExpression && node.text === 'VITEST'
  const isGuard = (node: Node): boolean =>
    node instanceof as.IfStatement && within(node.condition).some(isFlag)

  function usesApi(nodes: Node[], file: File): boolean {
    // The API may be global, and a parameter or variable hides a global of its name.
    const hidden = new Set(
      nodes.flatMap((node) =>
        node instanceof as.ParameterNode || node instanceof as.VariableDeclaration ? [node.name.text] : [],
      ),
    )
    function elementOf(node: Node): Element | null {
      if (node instanceof as.IdentifierExpression)
        return hidden.has(node.text) ? null : file.lookup(node.text)
      if (!(node instanceof as.PropertyAccessExpression)) return null
      const owner = elementOf(node.expression)
      return owner && (owner.getMember(node.property.text) ?? owner)
    }
    return nodes.some((node) => {
      const used =
        node instanceof as.ImportDeclaration
          ? file.lookup(node.name.text)
          : node instanceof as.CallExpression && elementOf(node.expression)
      return used && isInternal(used)
    })
  }

  function findRanges(source: Source): Range[] | 'all' {
    const file = program.filesByName.get(source.internalPath)
    if (source.internalPath.startsWith(LIBRARY)) return 'all'
    if (!file || isStandard(source)) return []
    if (source.sourceKind === as.SourceKind.UserEntry && !file.members?.has('VITEST')) return 'all'

    const statements = source.statements.map(within)
    if (!statements.flat().some(isFlag)) return statements.some((nodes) => usesApi(nodes, file)) ? 'all' : []
    return statements.flatMap((nodes) => {
      const guards = nodes.filter(isGuard)
      return (guards.length === 0 && usesApi(nodes, file) ? [nodes[0]] : guards).map(({ range }) => range)
    })
  }

  return ({ range: { source, start } }) => {
    if (!rangesBySource.has(source)) rangesBySource.set(source, findRanges(source))
    const ranges = rangesBySource.get(source)!
    return ranges === 'all' || ranges.some((range) => range.start <= start && start < range.end)
  }
}
