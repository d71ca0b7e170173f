import type * as AS from 'assemblyscript'
import type { CounterMap, CoveredFile } from './counter-map.ts'
import { Counters } from './counters.ts'
import { findItems } from './find-items.ts'
import { insertCounters } from './insert-counters.ts'
import { Marks } from './marks.ts'
import { observe } from './observe.ts'
import { type Probe, ProbeTable } from './probes.ts'
import { type Asc, beforeCompile } from '../asc/index.ts'

export type { CounterMap }

/** The instrumentation of one compile. */
export interface Coverage {
  /** The transform to run before the user's: it sees the code as written. */
  first: object
  /** The transform to run after the user's: it instruments what they left. */
  last: object
  counterMap(): CounterMap
}

export interface CoveredSources {
  /** Relative to the root. Nothing for a source that is not the user's. */
  pathOf(source: AS.Source): string | undefined
  isCovered(path: string): boolean
}

interface WrittenFile {
  file: CoveredFile
  source: AS.Source
  statements: AS.Statement[]
  probes: Probe[]
}

/** With `countersModule`, the binary imports its counters from there, and exports no function to read them. */
export function createCoverage(
  as: Asc,
  { pathOf, isCovered }: CoveredSources,
  countersModule?: string,
): Coverage {
  const written: WrittenFile[] = []
  const otherFiles: string[] = []
  let counters: Counters | undefined

  function afterParse(parser: AS.Parser): void {
    let firstCounter = 0
    for (const source of parser.sources) {
      const path = pathOf(source)
      if (path === undefined) continue
      if (!isCovered(path)) {
        otherFiles.push(path)
        continue
      }
      const { items, probes } = findItems(as, source)
      written.push({
        file: { path, firstCounter, items },
        source,
        statements: [...source.statements],
        probes,
      })
      firstCounter += probes.length
    }
  }

  function afterInitialize(program: AS.Program): void {
    const table = new ProbeTable(as)
    for (const entry of written) {
      if (wasReplaced(entry, program)) entry.file.problem = 'a transform replaced all of its code'
      for (const probe of entry.probes) table.add(probe, entry.file.firstCounter)
    }
    beforeCompile(as, program, (compiler) => {
      const marks = new Marks()
      counters = new Counters(as, compiler.module)
      observe(as, compiler, table, marks)
      insertCounters(as, compiler, marks, counters)
    })
  }

  function afterCompile(): void {
    if (countersModule) counters!.importFrom(countersModule)
    else counters!.exportReader()
  }

  return {
    first: { afterParse },
    last: { afterInitialize, afterCompile },
    counterMap: () => ({ files: written.map(({ file }) => file), otherFiles }),
  }
}

/** A transform that parses a file again leaves no written node to count, which would read as 0%. */
function wasReplaced({ source, statements, probes }: WrittenFile, program: AS.Program): boolean {
  const kept = new Set(program.sources.includes(source) ? source.statements : [])
  return probes.length > 0 && !statements.some((statement) => kept.has(statement))
}
