import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, resolve } from 'node:path'

/** The folder of the project's `playwright`, else of ours. */
export function findPlaywright(root: string): string | undefined {
  return (
    findPackage('playwright', resolve(root, 'package.json')) ?? findPackage('playwright', import.meta.url)
  )
}

export function playwrightVersion(root: string): string {
  return JSON.parse(readFileSync(resolve(findPlaywright(root)!, 'package.json'), 'utf8')).version
}

export function findPackage(name: string, importer: string): string | undefined {
  try {
    return dirname(createRequire(importer).resolve(`${name}/package.json`))
  } catch {
    return undefined
  }
}

/** Takes over half a second, so nothing loads Playwright before a browser needs it. */
export function loadPlaywright(root: string): typeof import('playwright') {
  return createRequire(import.meta.url)(findPlaywright(root) ?? 'playwright')
}
