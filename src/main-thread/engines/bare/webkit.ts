import type { DrivenPage, Launch } from '../launch/drivers/driver.ts'
import { startWebKitGtk } from '../launch/drivers/webkitgtk.ts'

/** On a virtual display, compositing means OpenGL in software, whose shaders take a third of the start. */
export const startWebKit = (launch: Launch): Promise<DrivenPage> =>
  startWebKitGtk({ ...launch, env: { WEBKIT_DISABLE_COMPOSITING_MODE: '1', ...launch.env } })
