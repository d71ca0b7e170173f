import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

export const PACKAGE_NAME = 'vitest-browser-assemblyscript'

/** Installed, this module is `dist/src/shared/package.js`. Unit tests run it from `src/`. */
const ROOT = new URL(import.meta.url.endsWith('.ts') ? '../../' : '../../../', import.meta.url)

/** A path inside this package. */
export const packagePath = (path: string): string => fileURLToPath(new URL(path, ROOT))

/** A hash of the package's code, written by the build, for cache keys. */
export const packageFingerprint = (): string => readFileSync(packagePath('dist/fingerprint'), 'utf8')
