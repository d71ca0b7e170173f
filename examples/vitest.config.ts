import { defineConfig } from 'vitest/config'
import { assemblyscript } from 'vitest-browser-assemblyscript'

export default defineConfig({
  plugins: [assemblyscript({ engines: ['chromium', 'firefox', 'webkit'] })],
  // The other folders are projects of their own.
  test: { dir: `${import.meta.dirname}/assembly` },
})
