import { PACKAGE_NAME } from '../shared/package.ts'

export function missingInternal(name: string): Error {
  return new Error(
    `${PACKAGE_NAME} needs Vitest's ${name}, which this version of Vitest does not have. ` +
      `Install Vitest 3.2, 4.1 or 5, or update ${PACKAGE_NAME}.`,
  )
}

/** Returns `value`, or fails with the name of what Vitest lacks. */
export function need<T>(value: T | undefined | null, name: string): T {
  if (value === undefined || value === null) throw missingInternal(name)
  return value
}
