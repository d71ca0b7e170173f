// A hook for Node's loader, which runs it in a thread of its own.
import type { InitializeHook, LoadHook } from 'node:module'

/** The source to use for the module at a URL. */
export interface Replacement {
  url: string
  source: string
}

const sources = new Map<string, string>()

export const initialize: InitializeHook<Replacement> = ({ url, source }) => void sources.set(url, source)

export const load: LoadHook = (url, context, next) =>
  sources.has(url) ? { format: 'module', source: sources.get(url), shortCircuit: true } : next(url, context)
