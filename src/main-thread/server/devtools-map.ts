import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { LIBRARY } from '../../../native/asc/index.ts'
import type { CodeMap } from '../../shared/artifact.ts'
import { attempt } from '../../shared/inputs.ts'
import { locateAsc } from '../../shared/locate-asc.ts'
import { readText } from '../../shared/read-text.ts'
import { packagePath } from '../../shared/package.ts'

function fileOf(root: string, path: string): string {
  if (path.startsWith(LIBRARY)) return packagePath(`assembly/${path.slice(LIBRARY.length)}`)
  if (path.startsWith('~lib/'))
    return join(locateAsc(root).folder, 'std/assembly', path.slice('~lib/'.length))
  return join(root, path)
}

/** A source map that shows the sources at their real paths, and lets stepping skip the libraries. */
export function devtoolsMap(root: string, { sources, mappings }: CodeMap): string {
  const files = sources.map(({ path }) => fileOf(root, path))
  return JSON.stringify({
    version: 3,
    sources: files.map((file) => pathToFileURL(file).href),
    sourcesContent: files.map((file) => attempt(() => readText(file))),
    ignoreList: sources.flatMap(({ isUsers }, index) => (isUsers ? [] : [index])),
    names: [],
    mappings,
  })
}
