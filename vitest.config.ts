import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{src,native,runner-page,scripts}/**/*.test.ts', 'e2e/*.test.ts'],
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    globalSetup: 'e2e/support/scratch.ts',
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
})
