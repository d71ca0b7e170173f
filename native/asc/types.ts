import type * as AS from 'assemblyscript'
import type * as cli from 'assemblyscript/asc'
import type binaryen from 'assemblyscript/binaryen'

/** The user's compiler. Its enums differ between versions, so they are only ever read from this object. */
export type Asc = Omit<typeof AS, ConstEnum> & { [Name in ConstEnum]: Readonly<(typeof AS)[Name]> }
export type Binaryen = typeof binaryen

/** Declared `const`, which forbids reading them at run time, although the module does export them. */
// prettier-ignore
type ConstEnum =
  | 'BinaryOp' | 'CommonFlags' | 'ConditionKind' | 'DiagnosticCategory' | 'ElementKind' | 'ExpressionId'
  | 'ExpressionRunnerFlags' | 'LiteralKind' | 'NodeKind' | 'ReportMode' | 'SourceKind' | 'Token' | 'UnaryOp'

/** The three modules of one installed `assemblyscript` package. */
export interface AscModules {
  asc: typeof cli
  as: Asc
  binaryen: Binaryen
}
