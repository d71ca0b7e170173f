import { boundsCheckArgs, isHeadlessShell } from './bounds-checks.ts'
import { windowAround, type Launch } from './driver.ts'

/** Chromium heeds only the last `--disable-features`, so this list replaces Playwright's and must stand alone. */
export const UNWANTED_FEATURES = [
  // Parts of the toolbar are web pages, which cost a second of CPU even when headless.
  'InitialWebUI',
  'PreloadTopChromeWebUI',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'WebUIOmniboxPopup',
  'WebUIReloadButton',
  // A process for a second page.
  'SpareRendererForSitePerProcess',
  // Traffic of the browser's own.
  'AimEnabled',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PreconnectToSearch',
  'Translate',
  // Trouble on Edge and on Windows.
  'msEdgeUpdateLaunchServicesPreferredVersion',
  'msForceBrowserSignIn',
  'TcpPortRandomizationWin',
]

/** What we add to Playwright's own switches. */
export function chromiumArgs({ installation, headless, viewport }: Launch): string[] {
  const { width, height } = windowAround(viewport)
  if (!headless) return [`--window-size=${width},${height}`]
  return isHeadlessShell(installation)
    ? boundsCheckArgs(installation)
    : [`--disable-features=${UNWANTED_FEATURES.join(',')}`]
}
