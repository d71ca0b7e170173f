// A root config's plugins do not reach the projects below it, so ours is added to their finished servers.
import type { ViteDevServer } from 'vite'
import type { Plugin } from 'vitest/config'
import type { TestProject, Vitest } from 'vitest/node'
import { need } from '../missing.ts'

interface Container {
  getSortedPlugins?(hook: string): Plugin[]
}

interface Owner {
  /** The project of which a browser's instance is a copy. */
  _parent?: Owner
  options?: { plugins?: unknown[] }
}

type KeyGenerator = (module: { id: string }) => false | undefined

/**
 * Adds a plugin's `resolveId` and `load`. Vite sorts the plugins of each hook once, and keeps that list.
 * Vite 5 has one container and no environments.
 */
export function addToServer(server: ViteDevServer, plugin: Plugin): void {
  const owners = server.environments ? Object.values(server.environments) : [server]
  for (const container of owners.map(({ pluginContainer }) => pluginContainer as Container)) {
    for (const hook of ['resolveId', 'load'])
      need(container.getSortedPlugins?.(hook), '"pluginContainer.getSortedPlugins" of Vite').unshift(plugin)
  }
}

/** Vitest 3.2 and 4.1 have a second server for a project's browser. */
export function addToBrowserServer(project: TestProject, plugin: Plugin): void {
  if (project.browser)
    return void (project.browser.vite !== project.vite && addToServer(project.browser.vite, plugin))
  // It is started later, with these options.
  const owner = (project as unknown as Owner)._parent ?? (project as unknown as Owner)
  owner.options = { ...owner.options, plugins: [plugin, ...(owner.options?.plugins ?? [])] }
}

/** Since Vitest 4.1, a project can leave imports to Node. */
export const usesVite = ({ config }: TestProject): boolean =>
  (config as { experimental?: { viteModuleRunner?: boolean } }).experimental?.viteModuleRunner !== false

/** Keeps modules out of `fsModuleCache`, which knows a module by its file on disk. Vitest 3.2 has no such cache. */
export function neverCache(vitest: Vitest, config: object, matches: (id: string) => boolean): void {
  if (vitest.version.startsWith('3.')) return
  const generator: KeyGenerator = ({ id }) => (matches(id) ? false : undefined)
  const { _fsCache, cache } = vitest as unknown as {
    _fsCache?: { defineCacheKeyGenerator(generator: KeyGenerator): void }
    cache: { _modules?: { defineCacheKeyGenerator(config: object, generator: KeyGenerator): void } }
  }
  if (cache._modules) cache._modules.defineCacheKeyGenerator(config, generator)
  else need(_fsCache, '"_fsCache" or "cache._modules"').defineCacheKeyGenerator(generator)
}
