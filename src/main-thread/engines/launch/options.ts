import type { LaunchOptions } from 'playwright'
import type { BrowserRequest } from '../browser.ts'

export type { LaunchOptions }

/** The request's `launchOptions`, with its `executablePath` folded in. */
export function optionsOf({ launchOptions, executablePath }: BrowserRequest): LaunchOptions {
  return { ...launchOptions, ...(executablePath && { executablePath }) }
}
