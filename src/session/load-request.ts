import type { LoadRequest, RunSettings } from '../../protocol.ts'
import type { Artifact } from '../compile/artifact.ts'
import { devtoolsMap } from '../server/devtools-map.ts'
import type { Server } from '../server/server.ts'
import { hash } from '../util/hash.ts'

/** All that decides what a test file does in an engine. */
export interface Program {
  root: string
  file: string
  artifact: Artifact
  importsCode: string | undefined
  settings: RunSettings
}

const shortHash = (content: string | Uint8Array): string => hash(content).slice(0, 16)

/** Puts a program where its engine can get it. */
export async function createLoadRequest(
  program: Program,
  getServer: () => Promise<Server>,
): Promise<LoadRequest> {
  const { root, file, artifact, importsCode, settings } = program
  const tracksPositions = settings.engine === 'webkit'
  const wasm = tracksPositions ? artifact.positionedWasm : artifact.wasm
  const common = { info: artifact.info, tracksPositions, settings }
  if (settings.engine === 'node') {
    const importsUrl =
      importsCode && `data:text/javascript;base64,${Buffer.from(importsCode).toString('base64')}`
    return { ...common, wasm, importsUrl }
  }

  const server = await getServer()
  const moduleFolder = server.publish(
    shortHash(`${file} ${tracksPositions}`),
    shortHash(hash(wasm) + artifact.code.mappings),
    {
      'module.wasm': { type: 'application/wasm', content: () => wasm },
      'module.wasm.map': { type: 'application/json', content: () => devtoolsMap(root, artifact.code) },
    },
  )
  const importsFolder =
    importsCode &&
    server.publish('imports', shortHash(importsCode), {
      'imports.js': { type: 'text/javascript', content: () => importsCode },
    })
  return {
    ...common,
    wasm: `${moduleFolder}module.wasm`,
    importsUrl: importsFolder && `${importsFolder}imports.js`,
  }
}
