import type { ModuleInfo } from '../../protocol.ts'
import * as code from './encode.ts'
import { SectionId } from './module.ts'
import type { Patch } from './patch.ts'

const ACCESS: Record<number, { size: number; load: number[]; store: number[] }> = {
  0x7f: { size: 4, load: [0x28], store: [0x36] },
  0x7e: { size: 8, load: [0x29], store: [0x37] },
  0x7d: { size: 4, load: [0x2a], store: [0x38] },
  0x7c: { size: 8, load: [0x2b], store: [0x39] },
  0x7b: { size: 16, load: [0xfd, 0x00], store: [0xfd, 0x0b] },
}
const GLOBAL_EXPORT = 3

/**
 * Lets the runner copy an instance's globals. They go through memory, because JavaScript
 * cannot hold a vector or keep a NaN's bits. Coverage counters stay behind, to start at 0.
 */
export function addStateAccess(patch: Patch): Pick<ModuleInfo, 'globalsSize' | 'referenceGlobals'> {
  const save: number[] = []
  const load: number[] = []
  const referenceGlobals: string[] = []
  let globalsSize = 0

  patch.module.globals.forEach(({ type, mutable, imported }, index) => {
    if (!mutable || imported || patch.module.globalNames.get(index)?.startsWith('~coverage/')) return
    const access = ACCESS[type]
    if (!access) {
      const name = `__vitest_global_${index}`
      patch.appendTo(SectionId.export, [...code.name(name), GLOBAL_EXPORT, ...code.leb(index)])
      referenceGlobals.push(name)
      return
    }
    const place = [0, ...code.leb(globalsSize)]
    save.push(...code.constant(0), ...code.globalGet(index), ...access.store, ...place)
    load.push(...code.constant(0), ...access.load, ...place, ...code.globalSet(index))
    globalsSize += access.size
  })

  patch.replaceBody('__vitest_saveGlobals', save)
  patch.replaceBody('__vitest_loadGlobals', load)
  return { globalsSize, referenceGlobals }
}
