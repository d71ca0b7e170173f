import { mkdirSync, mkdtempSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, inject, test } from 'vitest'
import { Resolver } from './resolve.ts'

const root = realpathSync(mkdtempSync(join(inject('scratch'), 'resolve-')))
const MANIFESTS = {
  mapped: {
    name: '@my/mapped',
    exports: { '.': { browser: './web.js', import: './out/index.js' }, './x/*': './out/*' },
  },
  plain: { name: 'plain', main: 'out/index' },
  'old/node_modules/plain': { name: 'plain', main: 'out/index' },
}
for (const [folder, manifest] of Object.entries(MANIFESTS)) {
  mkdirSync(join(root, folder), { recursive: true })
  writeFileSync(join(root, folder, 'package.json'), JSON.stringify(manifest))
}
for (const [name, folder] of [
  ['@my/mapped', 'mapped'],
  ['plain', 'plain'],
]) {
  mkdirSync(dirname(join(root, 'node_modules', name)), { recursive: true })
  symlinkSync(join(root, folder), join(root, 'node_modules', name))
}
const resolver = new Resolver()
for (const folder of ['mapped', 'plain']) resolver.add(join(root, folder, 'out/index.js'))

const find = (specifier, from = 'app/a.js', conditions = ['import']) =>
  resolver.find(specifier, { file: join(root, from), root, conditions })?.slice(root.length + 1)

test.each([
  '../plain/out/index.js',
  '../plain/out/index',
  '../plain/out',
  '../plain',
  '../node_modules/plain/out/index.js',
  '/plain/out/index.js',
  `/@fs${root}/plain/out/index.js`,
  pathToFileURL(join(root, 'plain/out/index.js')).href,
  'plain',
  'plain/out/index.js',
])('finds a file that is not on disk by %s', (specifier) => {
  expect(find(specifier)).toBe('plain/out/index.js')
})

test('follows the exports of a package, with their conditions and patterns', () => {
  expect([find('@my/mapped'), find('@my/mapped/x/index.js')]).toEqual(Array(2).fill('mapped/out/index.js'))
  expect(find('@my/mapped', 'app/a.js', ['browser', 'import'])).toBeUndefined()
  expect(find('@my/mapped/out/index.js')).toBeUndefined()
})

test('leaves alone other files, and an installed package of the same name', () => {
  expect(['./index.js', '../plain/index.js', 'vitest', '#x'].map((each) => find(each))).toEqual(
    Array(4).fill(undefined),
  )
  expect(find('plain', 'old/a.js')).toBeUndefined()
})
