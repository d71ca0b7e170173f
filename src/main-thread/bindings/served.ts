import { trackPositions } from '../../../native/binary/index.ts'
import { nameModule } from '../../../native/binary/shipped.ts'
import { hash } from '../../shared/hash.ts'
import type { ShippedArtifact } from '../../shared/shipped-build.ts'
import { NAME_SECTION, type Payload } from '../../shared/shipped.ts'
import { lineStarts } from '../build/code-map.ts'
import type { Binding } from './binding.ts'

/** A build that tests were given. Their counts and stacks refer to it by name. */
export interface Served {
  binding: Binding
  artifact: ShippedArtifact
  payload: Payload
}

function payloadOf(binding: Binding, { wasm, code, counters }: ShippedArtifact, name: string): Payload {
  const encode = (bytes: Uint8Array): string =>
    Buffer.from(nameModule(bytes, name, NAME_SECTION)).toString('base64')
  return {
    name,
    file: binding.wasm,
    base64: encode(wasm),
    webkitBase64: binding.workshop.hasWebKit() ? encode(trackPositions(wasm, lineStarts(code))) : undefined,
    hasCounters: Boolean(counters),
  }
}

/** The builds that tests may be running. */
export class ServedBuilds {
  private readonly byName = new Map<string, Served>()

  serve(binding: Binding, artifact: ShippedArtifact): Payload {
    const { wasm, code, counters } = artifact
    const name = `as_${hash(JSON.stringify([binding.glue, hash(wasm), code, counters])).slice(0, 12)}`
    if (!this.byName.has(name))
      this.byName.set(name, { binding, artifact, payload: payloadOf(binding, artifact, name) })
    return this.byName.get(name)!.payload
  }

  find(name: string): Served | undefined {
    return this.byName.get(name)
  }

  forget(binding: Binding): void {
    for (const [name, served] of this.byName) if (served.binding === binding) this.byName.delete(name)
  }
}
