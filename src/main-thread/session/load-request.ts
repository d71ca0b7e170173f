import { trackPositions } from '../../../native/binary/index.ts'
import type { LoadRequest, RunSettings } from '../../../protocol.ts'
import type { Artifact } from '../../shared/artifact.ts'
import { lineStarts } from '../build/code-map.ts'
import { devtoolsMap } from '../server/devtools-map.ts'
import type { Server } from '../server/server.ts'
import { hash } from '../../shared/hash.ts'

/** All that decides what a test file does in an engine. */
export interface Program {
  root: string
  file: string
  artifact: Artifact
  importsCode: string | undefined
  /** The bundle of the modules that asc's glue imports from. */
  glueCode?: string
  settings: RunSettings
  /** Why no cache can tell what its results depend on, if none can. */
  unfollowed?: string
}

const toBase64 = (content: string | Uint8Array): string => Buffer.from(content).toString('base64')
const shortHash = (content: string | Uint8Array): string => hash(content).slice(0, 16)

/** WebKit's stacks have no offsets, so it gets a copy of the binary that records its own. */
function withPositions({ wasm, code }: Artifact): Uint8Array {
  return trackPositions(wasm, lineStarts(code))
}

function publishModule(
  server: Server,
  project: string,
  { root, file, artifact }: Program,
  wasm: Uint8Array,
): string {
  const folder = server.publish(
    shortHash(`${project} ${file}`),
    shortHash(hash(wasm) + artifact.code.mappings),
    {
      'module.wasm': { type: 'application/wasm', content: () => wasm },
      'module.wasm.map': { type: 'application/json', content: () => devtoolsMap(root, artifact.code) },
    },
  )
  return `${folder}module.wasm`
}

function publishImports(server: Server, project: string, code: string): string {
  return `${server.publish(shortHash(project), shortHash(code), { 'imports.js': { type: 'text/javascript', content: () => code } })}imports.js`
}

/** Puts a program where its engine can get it, in place of what `project` had there before. */
export async function createLoadRequest(
  program: Program,
  project: string,
  getServer: () => Promise<Server>,
): Promise<LoadRequest> {
  const { artifact, importsCode, glueCode, settings } = program
  const tracksPositions = settings.engine === 'webkit'
  const wasm = tracksPositions && artifact.isInstrumented ? withPositions(artifact) : artifact.wasm
  const server = settings.engine === 'node' ? undefined : await getServer()
  const urlOf = (owner: string, code: string): string =>
    server ? publishImports(server, owner, code) : `data:text/javascript;base64,${toBase64(code)}`
  return {
    wasm:
      server && settings.debugging
        ? { url: publishModule(server, project, program, wasm) }
        : { base64: toBase64(wasm) },
    info: artifact.info,
    tracksPositions,
    importsUrl: importsCode && urlOf(project, importsCode),
    glueModulesUrl: glueCode && urlOf(JSON.stringify([project, artifact.glueModules]), glueCode),
    settings,
  }
}
