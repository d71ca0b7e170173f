import type { Step } from '../../protocol.ts'

export const stepKey = ({ kind, task, attempt, repeat }: Step): string =>
  `${kind} ${task} ${attempt} ${repeat}`
