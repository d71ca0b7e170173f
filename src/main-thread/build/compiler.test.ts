import {
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { beforeEach, describe, expect, test } from 'vitest'
import { currentHash, unfollowed } from '../../shared/inputs.ts'
import { Compiler } from './compiler.ts'
import { DiskCache } from './disk-cache.ts'

let root
let compiles
beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'caches-'))
  writeFileSync(join(root, 'a.ts'), 'one')
  compiles = 0
  return () => rmSync(root, { recursive: true })
})

describe('a build', () => {
  /** Each stands for one Vitest process. Its builds are numbered in the order in which they were compiled. */
  function start(more = {}, result = (number) => ({ artifact: number })) {
    const compiler = new Compiler({
      build: async () => ({
        ...result(++compiles),
        inputs: { 'file:a.ts': currentHash(root, 'file:a.ts'), ...more },
      }),
      forgive() {},
      hurry() {},
    })
    return {
      endRun: () => compiler.endRun(),
      async build({ flags = [], cache = true } = {}) {
        const { artifact, failure } = await compiler.build({ root, file: 'a.ts', flags }, { cache })
        return artifact ?? failure
      },
    }
  }

  test('serves later runs and processes until an input or the request changes', async () => {
    const first = start()
    expect(await Promise.all([first.build(), first.build()])).toEqual([1, 1])
    first.endRun()
    expect([await first.build(), await start().build()]).toEqual([1, 1])
    expect(await first.build({ flags: ['-O'] })).toBe(2)
    writeFileSync(join(root, 'a.ts'), 'two')
    expect([await start().build(), await first.build()]).toEqual([3, 3])
  })

  test('that depends on what cannot be followed serves one run', async () => {
    const first = start(unfollowed('a transform started a child process'))
    expect([await first.build(), await first.build()]).toEqual([1, 1])
    first.endRun()
    expect([await first.build(), await start().build()]).toEqual([2, 3])
  })

  test('that is still under way when a run ends does not serve the next', async () => {
    const first = start()
    const begun = first.build({ cache: false })
    first.endRun()
    expect([await first.build({ cache: false }), await begun]).toEqual([2, 1])
  })

  test('is not stored if it failed, or with cache: false', async () => {
    await start({}, (number) => ({ failure: number })).build()
    await start().build({ cache: false })
    expect(await start().build()).toBe(3)
  })
})

describe('the disk cache', () => {
  const folder = () => join(root, 'node_modules/.cache/vitest-browser-assemblyscript/things')
  const files = () => readdirSync(folder()).map((name) => join(folder(), name))

  test('returns what was stored under the same key, bytes too', () => {
    new DiskCache(root, 'things').write(['key', 1], { bytes: Uint8Array.of(1, 2) })
    const cache = new DiskCache(root, 'things')
    expect([...cache.read(['key', 1]).bytes]).toEqual([1, 2])
    expect(cache.read(['key', 2])).toBeNull()
  })

  test('misses when any one byte of an entry is damaged', () => {
    const cache = new DiskCache(root, 'things')
    cache.write('key', 'value')
    const [file] = files()
    const sound = readFileSync(file)
    for (let index = 0; index < sound.length; index++) {
      writeFileSync(
        file,
        sound.map((byte, at) => (at === index ? byte ^ 1 : byte)),
      )
      expect(cache.read('key')).toBeNull()
    }
  })

  test('misses where it cannot write', () => {
    writeFileSync(join(root, 'node_modules'), '')
    const cache = new DiskCache(root, 'things')
    cache.write('key', 'value')
    cache.prune()
    expect(cache.read('key')).toBeNull()
  })

  test('drops the entries that were not used for longest, past its size', () => {
    const cache = new DiskCache(root, 'things')
    cache.write('used', 1)
    cache.write('unused', 2)
    for (const file of files()) utimesSync(file, 1, 1)
    const large = join(folder(), 'large')
    writeFileSync(large, '')
    truncateSync(large, 256 * 2 ** 20)
    utimesSync(large, 2, 2)
    cache.read('used')
    cache.prune()
    expect([cache.read('used'), cache.read('unused'), files().length]).toEqual([1, null, 1])
  })
})
