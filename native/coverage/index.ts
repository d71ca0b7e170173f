/** Which source items each counter of one binary stands for. */
export interface CounterMap {
  files: unknown[]
}

export interface Coverage {
  first: object
  last: object
  counterMap(): CounterMap
}

export function createCoverage(
  _as: typeof import('assemblyscript'),
  _isCovered: (normalizedPath: string) => boolean,
): Coverage {
  throw new Error('AssemblyScript coverage is not available in this build')
}
