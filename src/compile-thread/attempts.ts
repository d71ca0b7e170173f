import type { Failure } from '../../protocol.ts'

/** What to leave out of a test file's build, of the code that is in it only because the runner may need it. */
export interface Omissions {
  /** The files that the asconfig's entries bring in. */
  entries: boolean
  /** The methods by which classes compare their instances, with asc's error for each. */
  methods: Map<string, string>
}

export interface Attempt<T> {
  result: T | { failure: Failure }
  hadEntries: boolean
  /** The methods that were compiled for the runner to call. */
  methods: string[]
}

type Compile<T> = (omitted: Omissions) => Promise<Attempt<T>>

const errorOf = ({ result }: Attempt<object>): string | undefined =>
  'failure' in result ? result.failure.message : undefined

/** asc leaves out a method that nothing calls, so one that does not compile must not fail the file. */
async function withoutBrokenMethods<T extends object>(
  compile: Compile<T>,
  entries: boolean,
): Promise<Attempt<T>> {
  const whole = await compile({ entries, methods: new Map() })
  const error = errorOf(whole)
  if (!error || whole.methods.length === 0) return whole

  // An error can turn up in any function that a method leads to, so the culprits are found by trial.
  let methods = new Map(whole.methods.map((name) => [name, error]))
  const bare = await compile({ entries, methods })
  if (errorOf(bare) || methods.size === 1) return bare

  async function bringBack(names: string[]): Promise<void> {
    const middle = Math.ceil(names.length / 2)
    for (const half of [names.slice(0, middle), names.slice(middle)]) {
      const rest = new Map([...methods].filter(([name]) => !half.includes(name)))
      const found = errorOf(await compile({ entries, methods: rest }))
      if (!found) methods = rest
      else if (half.length === 1) methods.set(half[0], found)
      else await bringBack(half)
    }
  }
  await bringBack(whole.methods)
  return compile({ entries, methods })
}

/** Compiles as much as can be. A build without errors takes one attempt. */
export async function compileWhatCompiles<T extends object>(
  compile: Compile<T>,
): Promise<Attempt<T>['result']> {
  const first = await withoutBrokenMethods(compile, false)
  if (!errorOf(first) || !first.hadEntries) return first.result
  // A test may declare its own stand-in for a global of the entries, or need none of them.
  const second = await withoutBrokenMethods(compile, true)
  return (errorOf(second) ? first : second).result
}
