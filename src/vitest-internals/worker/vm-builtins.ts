interface Executor {
  cjs: { moduleCache: Map<string, { status: string; setExport(name: string, value: unknown): void }> }
}

interface Mocker {
  /** Vitest 3.2. */
  executor?: { externalModules?: Executor }
  /** Vitest 4.1 and 5. */
  moduleRunner?: { vitestOptions?: { vm?: { externalModulesExecutor?: Executor } } }
}

/**
 * Lets ES imports see a replaced function of a built-in module. The `vm` pools keep copies of the
 * exports, which Node's `syncBuiltinESMExports` does not reach. Other pools have no such executor.
 */
export function replaceVmExport(builtin: string, name: string, value: unknown): void {
  const { executor, moduleRunner } = (globalThis as { __vitest_mocker__?: Mocker }).__vitest_mocker__ ?? {}
  const modules = executor?.externalModules ?? moduleRunner?.vitestOptions?.vm?.externalModulesExecutor
  for (const id of [builtin, `node:${builtin}`]) {
    const module = modules?.cjs.moduleCache.get(id)
    if (module?.status === 'evaluated') module.setExport(name, value)
  }
}
