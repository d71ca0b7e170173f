import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { parentPort, workerData } from 'node:worker_threads'
import { findItems } from '../../native/coverage/find-items.ts'
import type { Asc } from '../../native/coverage/syntax.ts'
import type { FileCounts } from './counts.ts'

const { paths } = workerData as { root: string; paths: string[] }
const as: Asc = await import('assemblyscript')

function parse(path: string): FileCounts {
  try {
    const parser = new as.Parser()
    parser.parseFile(readFileSync(path, 'utf8'), basename(path), true)
    const [source] = parser.sources
    const { items } = findItems(as, source)
    const error = parser.diagnostics.find(({ category }) => category === as.DiagnosticCategory.Error)
    if (!error || !items) return { items, hits: [] }
    return {
      items: null,
      hits: [],
      problem: `line ${source.lineAt(error.range?.start ?? 0)} does not parse (${error.message})`,
    }
  } catch (error) {
    return { items: null, hits: [], problem: (error as Error).message }
  }
}

parentPort!.postMessage(paths.map(parse))
