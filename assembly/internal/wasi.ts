// The compiler puts this in the place of the `seed` of `@assemblyscript/wasi-shim`.
// @ts-nocheck: `wasi_seed` is the shim's, and this is compiled only along with it

@external('vitest', 'hasOwnRandomGet')
declare function hasOwnRandomGet(): bool


@external('vitest', 'runnersSeed')
declare function runnersSeed(): f64

/** A seed gives `Math.random` the same numbers with WASI as without, unless the imports module is its source. */
export function seed(): f64 {
  return hasOwnRandomGet() ? wasi_seed() : runnersSeed()
}
