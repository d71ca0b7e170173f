import type { DrivenPage, Launch } from '../launch/drivers/driver.ts'
import { startWebKitGtk } from '../launch/drivers/webkitgtk.ts'

/**
 * On a virtual display, compositing means OpenGL in software, whose shaders take a third of the start.
 * Nobody looks at the window, so it is the smallest.
 */
export const startWebKit = (launch: Launch): Promise<DrivenPage> =>
  startWebKitGtk({
    ...launch,
    viewport: { width: 1, height: 1 },
    env: { WEBKIT_DISABLE_COMPOSITING_MODE: '1', ...launch.env },
  })
