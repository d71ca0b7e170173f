import type binaryen from 'assemblyscript/binaryen'

const SEED_RANDOM = '~lib/math/NativeMath.seedRandom'
const GLOBALS = {
  __vitest_isRandomSeeded: '~lib/math/random_seeded',
  __vitest_randomState: '~lib/math/random_state0_64',
}

/** Lets the runner give `Math.random` a new seed for each repeat of a test, if the program uses it. */
export function exportRandom(module: binaryen.Module): void {
  if (!module.getFunction(SEED_RANDOM)) return
  module.addFunctionExport(SEED_RANDOM, '__vitest_seedRandom')
  for (const [exported, name] of Object.entries(GLOBALS)) {
    if (!module.getGlobal(name))
      throw new Error(`This version of assemblyscript has no ${name}, which the test runner needs`)
    module.addGlobalExport(name, exported)
  }
}
