import { playwright } from '@vitest/browser-playwright'
import { defineConfig } from 'vitest/config'
import { assemblyscript } from 'vitest-browser-assemblyscript'

export default defineConfig({
  // With no options, the plugin takes its engines from the instances below.
  plugins: [assemblyscript()],
  test: {
    browser: {
      enabled: true,
      headless: true,
      // Vitest's own browser mode needs Playwright's build, or the path of another.
      provider: playwright({ launchOptions: { executablePath: process.env.CHROMIUM_PATH } }),
      instances: [{ browser: 'chromium' }],
    },
    coverage: { provider: 'istanbul', include: ['src/**', 'assembly/**'] },
  },
})
