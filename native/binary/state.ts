import type { ModuleInfo } from '../../protocol.ts'
import * as code from './encode.ts'
import { External, Op, SectionId, Type } from './opcodes.ts'
import type { Patch } from './patch.ts'

const ACCESS: Record<number, { size: number; load: number; store: number }> = {
  [Type.i32]: { size: 4, load: Op.i32Load, store: Op.i32Store },
  [Type.i64]: { size: 8, load: Op.i64Load, store: Op.i64Store },
  [Type.f32]: { size: 4, load: Op.f32Load, store: Op.f32Store },
  [Type.f64]: { size: 8, load: Op.f64Load, store: Op.f64Store },
  [Type.v128]: { size: 16, load: Op.v128Load, store: Op.v128Store },
}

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
      patch.appendTo(SectionId.export, [...code.name(name), External.global, ...code.leb(index)])
      referenceGlobals.push(name)
      return
    }
    save.push(...code.constant(0), ...code.globalGet(index), ...code.access(access.store, globalsSize))
    load.push(...code.constant(0), ...code.access(access.load, globalsSize), ...code.globalSet(index))
    globalsSize += access.size
  })

  patch.replaceBody('__vitest_saveGlobals', save)
  patch.replaceBody('__vitest_loadGlobals', load)
  return { globalsSize, referenceGlobals }
}
