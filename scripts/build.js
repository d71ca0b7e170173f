// Builds dist/: the Node side with tsc, and the page and its worker with Vite.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { readFileSync, rmSync, writeFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { globSync } from 'tinyglobby'
import { build } from 'vite'

process.chdir(fileURLToPath(new URL('..', import.meta.url)))
rmSync('dist', { recursive: true, force: true })
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: 'inherit' })

// Not minified: people step through this code in DevTools.
const output = { outDir: '../dist/runner-page', emptyOutDir: false, minify: false, target: 'es2023' }
const shared = { configFile: false, root: 'runner-page', base: './', logLevel: 'warn' }
await build({ ...shared, build: { ...output, modulePreload: false } })
await build({
  ...shared,
  build: {
    ...output,
    lib: { entry: 'worker/index.ts', formats: ['es'], fileName: () => 'worker.js' },
    license: { fileName: 'LICENSES.md' },
    // WebKit runs a worker's entry a second time if a chunk imports it, so the entry only imports the core.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: 'core', tags: ['$initial'] }] } } },
  },
})

const fingerprint = createHash('sha256')
for (const file of globSync(['assembly/**', 'dist/**']).toSorted())
  fingerprint.update(file).update(readFileSync(file))
writeFileSync('dist/fingerprint', fingerprint.digest('hex'))
