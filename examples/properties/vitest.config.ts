import { defineConfig } from 'vitest/config'
import { assemblyscript } from 'vitest-browser-assemblyscript'

export default defineConfig({
  plugins: [assemblyscript({ engines: ['chromium'] })],
})
