import { expect, test } from 'vitest'
import { validateOptions } from './validate.ts'

test.each([
  [
    { engines: ['chrome'] },
    "options.engines[0] must be one of chromium, firefox, webkit, node, not 'chrome'",
  ],
  [{ engines: [] }, 'options.engines must be an array with at least one of'],
  [{ engines: 'node' }, 'options.engines must be an array'],
  [{ engines: [{ name: 'a' }] }, 'options.engines[0].engine must be one of'],
  [{ engines: [{ engine: 'node', timeout: 1 }] }, 'has no "timeout". It takes: engine, name, executablePath'],
  [{ engines: ['node', { engine: 'node' }] }, 'has "node" twice'],
  [{ engines: [{ engine: 'webkit', connect: {} }] }, 'connect must be an address or { wsEndpoint }'],
  [{ include: '*.ts' }, "options.include must be an array of strings, not '*.ts'"],
  [{ memory: { initial: 1.5 } }, 'options.memory.initial must be a whole number of 64 KiB pages'],
  [{ memory: { initial: 3, maximum: 2 } }, 'is above its maximum'],
  [{ compat: 'jest' }, "options.compat must be 'as-pect'"],
  [{ asconfig: false, target: 'a' }, 'options.target needs an asconfig'],
  [{ toString: 1 }, 'options has no "toString"'],
  [null, 'options must be an object'],
])('refuses %j', (options, message) => {
  expect(() => validateOptions(options)).toThrow(message)
})

test('takes undefined for any option', () => {
  expect(() => validateOptions({ engines: undefined, memory: { initial: undefined } })).not.toThrow()
})
