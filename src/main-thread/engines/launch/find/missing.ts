import type { BrowserName } from '../../browser.ts'

/** Something that an engine needs is not installed. The message says how to install it. */
export class MissingError extends Error {}

export const debianPackages: Record<BrowserName, string[]> = {
  chromium: ['chromium', 'chromium-headless-shell'],
  firefox: ['firefox-esr'],
  webkit: ['webkit2gtk-driver', 'xvfb', 'xauth'],
}

export function installAdvice(engine: BrowserName, platform: NodeJS.Platform): string {
  const advice = `Install it with: npx playwright install ${engine}`
  if (platform !== 'linux') return advice
  return (
    `Install it with: npx playwright install --with-deps ${engine}\n` +
    `or, on Debian: sudo apt-get install ${debianPackages[engine].join(' ')}`
  )
}
