export type { ImportsContext, ImportsFactory, ImportsUtils } from '../protocol.ts'
export type { EngineName } from './engines/engine.ts'
export { assemblyscript } from './plugin/index.ts'
export type { EngineOptions, Options } from './plugin/options.ts'
