import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const PACKAGE_NAME = 'vitest-browser-assemblyscript'

/** A path inside this package, as it is installed: this module runs as `dist/src/package.js`. */
export const packagePath = (path: string): string => fileURLToPath(new URL(`../../${path}`, import.meta.url))

/** A hash of the package's code, written by the build, for cache keys. */
export const packageFingerprint = (): string => readFileSync(packagePath('dist/fingerprint'), 'utf8')
