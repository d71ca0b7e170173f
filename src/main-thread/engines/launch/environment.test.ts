import { expect, test } from 'vitest'
import { browserEnvironment } from './environment.ts'

test("on macOS, our options for JavaScriptCore and the user's are handed on to the page's process", () => {
  const env = { JSC_useJIT: 'false', JSC_dumpOptions: '1', __XPC_JSC_dumpOptions: '2' }
  expect(browserEnvironment('/tmp/as', true, { env }, 'darwin')).toMatchObject({
    __XPC_JSC_maxNumWasmFastMemories: '128',
    __XPC_JSC_useJIT: 'false',
    __XPC_JSC_dumpOptions: '2',
  })
  expect(browserEnvironment('/tmp/as', true, { env }, 'linux')).not.toHaveProperty('__XPC_JSC_useJIT')
})
