import { readFileSync } from 'node:fs'

/** The browser that a WebKitWebDriver starts. Its path differs by distribution and is compiled into the driver. */
export function miniBrowserOf(driverPath: string): string | undefined {
  return /\0(\/[^\0]+\/MiniBrowser)\0/.exec(readFileSync(driverPath, 'latin1'))?.[1]
}
