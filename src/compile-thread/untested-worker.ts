import { basename, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parentPort, workerData } from 'node:worker_threads'
import { findItems } from '../../native/coverage/find-items.ts'
import type { Asc } from '../../native/asc/index.ts'
import { ASC_FILES } from '../../native/asc/load.ts'
import { locateAsc } from '../shared/locate-asc.ts'
import { readText } from '../shared/read-text.ts'
import { messageOf } from '../shared/errors.ts'
import type { FileCounts } from '../../native/coverage/counter-map.ts'

const { root, paths } = workerData as { root: string; paths: string[] }
const as: Asc = await import(pathToFileURL(join(locateAsc(root).folder, ASC_FILES.as)).href)

function parse(path: string): FileCounts {
  try {
    const parser = new as.Parser()
    parser.parseFile(readText(path), basename(path), true)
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
    return { items: null, hits: [], problem: messageOf(error) }
  }
}

parentPort!.postMessage(paths.map(parse))
