import * as as from 'assemblyscript'
import asc from 'assemblyscript/asc'
import binaryen from 'assemblyscript/binaryen'
import { expect, test } from 'vitest'
import { checkInternals } from './internals.ts'

test('accepts the installed compiler', () => {
  expect(() => checkInternals({ asc, as, binaryen })).not.toThrow()
})

test('names each internal that is missing', () => {
  class Compiler extends as.Compiler {
    compileGlobal = undefined
    shadowStack = undefined
  }
  expect(() =>
    checkInternals({ asc, as: { ...as, Compiler }, binaryen: { ...binaryen, Function: undefined } }),
  ).toThrow(
    `assemblyscript ${asc.version} has no Compiler#compileGlobal, Compiler#shadowStack, Pass, binaryen#Function,`,
  )
})
