// Vitest calls `configureVitest` only for the plugins of projects, and a `--project` filter can leave out all of ours.
import type { TestProject, Vitest } from 'vitest/node'
import { need } from '../missing.ts'
import { findVitestClass } from './hide-files.ts'

type Listener = (vitest: Vitest, projects: TestProject[]) => Promise<void>
type Method = (this: Vitest, ...args: unknown[]) => Promise<TestProject[] | undefined>

/** Vitest 5's name, and that of 3.2 and 4.1, which return the projects. */
const METHODS = ['_attachProjectServers', 'resolveProjects']

/** By the `api` of a plugin, which stays the same object when Vite copies the plugin. */
const listeners = new WeakMap<object, Listener>()
const patched = new WeakSet<object>()

/** Calls `listener` for the Vitest whose root config has that plugin, before its reporters and coverage provider are made. */
export async function whenProjectsExist(api: object, listener: Listener): Promise<void> {
  listeners.set(api, listener)
  const methods = (await findVitestClass()).prototype as Record<string, Method>
  if (patched.has(methods)) return
  patched.add(methods)

  const name = need(
    METHODS.find((each) => each in methods),
    `"Vitest#${METHODS.join('" or "')}"`,
  )
  const original = methods[name]
  methods[name] = async function (...args) {
    const projects = await original.apply(this, args)
    for (const plugin of this.vite.config.plugins)
      await listeners.get(plugin.api)?.(this, projects ?? this.projects)
    return projects
  }
}
