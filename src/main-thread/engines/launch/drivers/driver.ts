import type { Browser, BrowserRequest, LaunchSettings } from '../../browser.ts'
import type { Installation } from '../find/locate.ts'
import type { LaunchOptions } from '../options.ts'
import type { Scope } from '../scope.ts'

export interface Launch extends LaunchSettings {
  request: BrowserRequest
  installation: Installation
  options: LaunchOptions
  env: NodeJS.ProcessEnv
  root: string
  scope: Scope
}

export type DrivenPage = Pick<Browser, 'version' | 'open' | 'screenshot'>

/** Starts one kind of browser. Time limits and clean-up are left to the launch's scope. */
export type Driver = (launch: Launch) => Promise<DrivenPage>

/** A window size that leaves at least `viewport` to the page, after toolbars and borders. */
export function windowAround({ width, height }: Launch['viewport']): Launch['viewport'] {
  return { width: width + 20, height: height + 200 }
}
