import type { Failure } from '../../protocol.ts'

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error))

/** A failure of the machinery, not of the test. */
export const fatal = (message: string, name = 'Error'): Failure => ({ name, message, stack: [], fatal: true })
