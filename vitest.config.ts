import { defineConfig } from 'vitest/config'

const BESIDE_THE_CODE = '{src,native,runner-page,scripts}/**'
const EXCLUDE = ['**/node_modules/**', '**/fixtures/**']

const project = (name, include, { exclude = [], isolate = true } = {}) => ({
  test: {
    name,
    include,
    isolate,
    exclude: [...EXCLUDE, ...exclude],
    // The build runs as it is, and so does the compiler that it loads.
    server: { deps: { external: [/\/dist\//] } },
    // Three files share the cores, so a test may take four times as long as it does alone.
    testTimeout: 500_000,
    hookTimeout: 500_000,
  },
})

export default defineConfig({
  test: {
    globalSetup: 'e2e/support/scratch.ts',
    // Each test starts processes of its own, but also spends much time waiting for them.
    maxWorkers: 3,
    projects: [
      // Unit tests share their processes, and so a compiler that is loaded and warm.
      project('unit', [`${BESIDE_THE_CODE}/*.test.ts`], { exclude: ['**/*.e2e.test.ts'], isolate: false }),
      project('e2e', ['e2e/*.test.ts', `${BESIDE_THE_CODE}/*.e2e.test.ts`]),
      project('slow', ['e2e/slow/*.test.ts']),
    ],
  },
})
