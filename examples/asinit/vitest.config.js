import { defineConfig } from 'vitest/config'
import { assemblyscript } from 'vitest-browser-assemblyscript'

export default defineConfig({
  plugins: [
    assemblyscript({
      bindings: {
        'build/debug.js': 'assembly/index.ts',
        'build/release.js': 'assembly/index.ts',
      },
    }),
  ],
})
