import { mkdtempSync, promises, realpathSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, inject, test } from 'vitest'
// Built, because Node itself must do the importing.
import { importAs } from '../../../dist/src/compile-thread/binaryen/import-as.js'

test('a module is loaded from the given source, once, and its own imports from their files', async () => {
  const folder = realpathSync(mkdtempSync(join(inject('scratch'), 'import as-')))
  const report = (text) => `globalThis.loadedModules.push('${text}')`
  const files = {
    'replaced.mjs': report('the file'),
    'imported.mjs': report('its import'),
    'later.mjs': `import './replaced.mjs'; ${report('a later importer')}`,
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  const urlOf = (name) => pathToFileURL(join(folder, name)).href
  const loaded = (globalThis.loadedModules = [])
  const { readFile } = promises

  await importAs(urlOf('replaced.mjs'), `import './imported.mjs'; ${report('the source')}`)
  await importAs(urlOf('later.mjs'), files['later.mjs'])
  expect(loaded).toEqual(['its import', 'the source', 'a later importer'])
  expect(promises.readFile).toBe(readFile)
})
