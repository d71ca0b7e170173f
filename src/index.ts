export type { ImportsContext, ImportsFactory, ImportsUtils } from '../protocol.ts'
export type { EngineName } from './main-thread/engines/engine.ts'
export { assemblyscript } from './main-thread/plugin/index.ts'
export type { BindingOptions, EngineOptions, Options } from './main-thread/options/options.ts'
