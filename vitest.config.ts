import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{src,native,runner-page,scripts}/**/*.test.ts', 'e2e/*.test.ts'],
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    globalSetup: 'e2e/support/scratch.ts',
    // The build runs as it is, and so does the compiler that it loads.
    server: { deps: { external: [/\/dist\//] } },
    // Each test starts processes of its own, but also spends much time waiting for them.
    maxWorkers: 2,
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
})
