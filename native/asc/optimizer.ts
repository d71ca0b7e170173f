import type { Program } from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'
import { hookMethod } from './hooks.ts'
import type { Binaryen } from './types.ts'

function dropPasses({ module }: Program, names: string[]): void {
  const isKept = (pass: string): boolean => !names.includes(pass)
  hookMethod(module, 'runPasses', (run) => (passes, fn) => run(passes.filter(isKept), fn))
}

/** Keeps the optimiser from running these passes on `program`. */
export function skipPasses(binaryen: Binaryen, program: Program, names: string[]): void {
  // The Binaryen of asc 0.27 has no such list, which also reaches the passes that other passes run.
  if (!binaryen.addPassToSkip) return dropPasses(program, names)
  for (const name of names) binaryen.addPassToSkip(name)
}

/** Binaryen would skip them in every later compile too. */
export function forgetSkippedPasses(binaryen: Binaryen): void {
  binaryen.clearPassesToSkip?.()
}

/** Keeps the optimiser from inlining the functions whose names match, where `*` stands for any text. */
export function preventInlining(
  binaryen: Binaryen,
  program: Program,
  module: binaryen.Module,
  patterns: string[],
): void {
  const { bundleMinorVersion, bundlePatchVersion } = program.options
  // Before asc 0.27.23, Binaryen cannot mark single functions, so none is inlined.
  if (bundleMinorVersion === 27 && bundlePatchVersion < 23)
    return dropPasses(program, ['inlining', 'inlining-optimizing'])
  for (const pattern of patterns) {
    binaryen.setPassArgument('no-inline', pattern)
    module.runPasses(['no-inline'])
  }
}
