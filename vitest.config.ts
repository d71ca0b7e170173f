import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['{src,native,runner-page,scripts}/**/*.test.ts', 'e2e/*.test.ts'],
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    testTimeout: 180_000,
    hookTimeout: 300_000,
  },
})
