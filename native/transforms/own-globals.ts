import type { Parser, Source, Statement } from 'assemblyscript'
import type { Asc } from '../asc/index.ts'

/** The names that a statement makes global: by `@global`, or as an export of a `--lib` file. */
function globalsOf(as: Asc, statement: Statement, source: Source): string[] {
  const isLibraryEntry = source.sourceKind === as.SourceKind.LibraryEntry
  if (statement instanceof as.ExportStatement)
    return isLibraryEntry ? (statement.members ?? []).map(({ exportedName }) => exportedName.text) : []

  const declarations = statement instanceof as.VariableStatement ? statement.declarations : [statement]
  return declarations.flatMap((each) => {
    if (!(each instanceof as.DeclarationStatement)) return []
    const isMarked = each.decorators?.some(
      ({ name }) => name instanceof as.IdentifierExpression && name.text === 'global',
    )
    return isMarked || (isLibraryEntry && each.is(as.CommonFlags.Export)) ? [each.name.text] : []
  })
}

/** The transform that takes a name out of the test API's globals, in `globalsPath`, if the program has such a global. */
export function preferOwnGlobals(as: Asc, globalsPath: string): object {
  function afterParse({ sources }: Parser): void {
    const ours = sources.find(({ normalizedPath }) => normalizedPath === globalsPath)
    if (!ours) return
    const taken = new Set(
      sources.flatMap((source) =>
        source === ours ? [] : source.statements.flatMap((statement) => globalsOf(as, statement, source)),
      ),
    )
    for (const statement of ours.statements) {
      if (statement instanceof as.ExportStatement && statement.members)
        statement.members = statement.members.filter(({ exportedName }) => !taken.has(exportedName.text))
    }
  }
  return { afterParse }
}
