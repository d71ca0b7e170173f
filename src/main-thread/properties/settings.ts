import type { Task } from '../../../protocol.ts'

/** The text of `VITEST_AS_FUZZ`, if it asks for anything. */
export const fuzzSetting = (): string | undefined => process.env.VITEST_AS_FUZZ || undefined

export const isCI = (): boolean => !['', '0', 'false'].includes(process.env.CI ?? '')

export const hasProperties = (task: Task<unknown>): boolean =>
  task.isProperty ?? task.children.some(hasProperties)
