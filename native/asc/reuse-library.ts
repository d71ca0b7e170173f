import type { ExportStatement, ImportStatement, Parser, Source } from 'assemblyscript'
import type { AscModules } from './types.ts'

/** A syntax tree belongs to the compiler that made it, so each has its own. */
const parsedByCompiler = new WeakMap<object, Map<string, Source>>()

function adopt(parser: Parser, source: Source): void {
  parser.donelog.add(source.internalPath)
  parser.seenlog.add(source.internalPath)
  parser.sources.push(source)
  // The one thing that a compile notes in a source: its place in that compile's source map.
  source.debugInfoIndex = -1
  for (const statement of source.statements as (ImportStatement | ExportStatement)[]) {
    const { internalPath, path } = statement
    if (!internalPath || parser.seenlog.has(internalPath)) continue
    parser.dependees.set(internalPath, { source, reportNode: path! })
    parser.backlog.push(internalPath)
    parser.seenlog.add(internalPath)
  }
}

/**
 * Parses each library file once for all compiles, which halves their time. asc leaves syntax trees
 * as it finds them; a transform need not, so `mayReuse` can say no. Call the returned function when the
 * compile has ended: it also takes back what `--lib` wrote into asc's list of library files.
 */
export function reuseLibrary(
  { asc, as }: AscModules,
  mayReuse: (path: string, isStandard: boolean) => boolean,
): () => void {
  const parsed = parsedByCompiler.get(as) ?? new Map<string, Source>()
  parsedByCompiler.set(as, parsed)
  const standardFiles = { ...asc.libraryFiles }
  const { parseFile } = as.Parser.prototype
  // A named function, for the reason that `hook` gives.
  function parseOrReuse(this: Parser, text: string, path: string, isEntry: boolean): void {
    const isStandard = standardFiles[path.slice('~lib/'.length, -'.ts'.length)] === text
    const isReusable = mayReuse(path, isStandard) && !isEntry
    const known = isReusable ? parsed.get(path) : undefined
    if (known && known.text === text && !this.donelog.has(known.internalPath)) return adopt(this, known)

    const [sourceCount, diagnosticCount] = [this.sources.length, this.diagnostics.length]
    parseFile.call(this, text, path, isEntry)
    const source = this.sources[sourceCount]
    if (isReusable && source && this.diagnostics.length === diagnosticCount) parsed.set(path, source)
  }
  as.Parser.prototype.parseFile = parseOrReuse
  return () => {
    as.Parser.prototype.parseFile = parseFile
    for (const name of Object.keys(asc.libraryFiles)) delete asc.libraryFiles[name]
    Object.assign(asc.libraryFiles, standardFiles)
  }
}
