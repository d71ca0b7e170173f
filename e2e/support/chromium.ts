import { existsSync } from 'node:fs'
import { chromium } from 'playwright'
import { findBrowser } from '../../dist/src/main-thread/engines/launch/index.js'
import { REPO } from '../run.ts'

/** For Playwright itself: nothing if it has its own build, else the system's. */
export async function chromiumPath() {
  return existsSync(chromium.executablePath())
    ? undefined
    : (await findBrowser({ engine: 'chromium' }, REPO)).origin
}
