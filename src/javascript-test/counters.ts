import type { Usage } from '../shared/shipped.ts'
import { realm } from './realm.ts'

/** The globals that an instance of this build imports as its coverage counters. */
export function countersOf(name: string): WebAssembly.ModuleImports {
  const counters = realm.counters.get(name) ?? new Map<string, WebAssembly.Global>()
  realm.counters.set(name, counters)
  function get(_: object, counter: string): WebAssembly.Global {
    if (!counters.has(counter))
      counters.set(counter, new WebAssembly.Global({ value: 'i64', mutable: true }, 0n))
    return counters.get(counter)!
  }
  return new Proxy({}, { get })
}

/** Adds the hits since the last call to `sums`. */
export function takeCounts(sums: Usage['counts']): void {
  for (const [name, counters] of realm.counters) {
    for (const [counter, global] of counters) {
      if (global.value === 0n) continue
      const sum = (sums[name] ??= {})
      sum[Number(counter)] = (sum[Number(counter)] ?? 0) + Number(global.value)
      global.value = 0n
    }
  }
}
