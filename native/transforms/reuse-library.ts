import type { ExportStatement, ImportStatement, Parser, Source } from 'assemblyscript'
import type { Asc } from '../asc.ts'

const parsed = new Map<string, Source>()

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
 * Parses each library file once for all compiles, which halves their time. asc leaves
 * syntax trees as it finds them; a transform need not, so `mayReuse` can say no. Returns the way back.
 */
export function reuseLibrary(as: Asc, mayReuse: (path: string) => boolean): () => void {
  const { parseFile } = as.Parser.prototype
  as.Parser.prototype.parseFile = function (text, path, isEntry) {
    const isReusable = mayReuse(path) && !isEntry
    const known = isReusable ? parsed.get(path) : undefined
    if (known && known.text === text && !this.donelog.has(known.internalPath)) return adopt(this, known)

    const [sourceCount, diagnosticCount] = [this.sources.length, this.diagnostics.length]
    parseFile.call(this, text, path, isEntry)
    const source = this.sources[sourceCount]
    if (isReusable && source && this.diagnostics.length === diagnosticCount) parsed.set(path, source)
  }
  return () => void (as.Parser.prototype.parseFile = parseFile)
}
