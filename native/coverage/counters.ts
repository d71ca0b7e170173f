import type * as AS from 'assemblyscript'
import type { Asc } from '../asc/index.ts'

type Ref = AS.ExpressionRef

const EXPORT_NAME = '__vitest_coverage'
const COUNT_IMPORT = '~coverage/count'
/** Binaryen's flag for the feature that lets a module import a mutable global. */
const MUTABLE_GLOBALS = 2

/** The counters of one module: a 64-bit global each, so that they need no memory and do not wrap. */
export class Counters {
  private readonly as: Asc
  private readonly module: AS.Module
  private readonly declared: Set<number> = new Set()

  constructor(as: Asc, module: AS.Module) {
    this.as = as
    this.module = module
  }

  get(counter: number): Ref {
    const as = this.as
    return this.module.global_get(this.global(counter), as.TypeRef.I64)
  }

  reset(counter: number): Ref {
    return this.module.global_set(this.global(counter), this.module.i64(0))
  }

  add(counter: number, hits: number): Ref {
    const as = this.as
    const sum = this.module.binary(as.BinaryOp.AddI64, this.get(counter), this.module.i64(hits))
    return this.module.global_set(this.global(counter), sum)
  }

  /** Adds the export that hands each non-zero counter to `vitest.count(counter, hits)` and resets it. */
  exportReader(): void {
    const as = this.as
    const module = this.module
    const reports = [...this.declared].map((counter) => {
      const hits = module.unary(as.UnaryOp.ConvertU64ToF64, this.get(counter))
      const report = module.call(COUNT_IMPORT, [module.i32(counter), hits], as.TypeRef.None)
      const isHit = module.binary(as.BinaryOp.NeI64, this.get(counter), module.i64(0))
      return module.if(isHit, module.block(null, [report, this.reset(counter)]))
    })
    module.addFunctionImport(
      COUNT_IMPORT,
      'vitest',
      'count',
      as.createType([as.TypeRef.I32, as.TypeRef.F64]),
      as.TypeRef.None,
    )
    module.addFunction(EXPORT_NAME, as.TypeRef.None, as.TypeRef.None, null, module.flatten(reports))
    module.addFunctionExport(EXPORT_NAME, EXPORT_NAME)
  }

  /** Turns the counters into imports, named by their numbers, so that the host can share them among instances. */
  importFrom(moduleName: string): void {
    const as = this.as
    for (const counter of this.declared) {
      const name = this.global(counter)
      this.module.removeGlobal(name)
      this.module.addGlobalImport(name, moduleName, String(counter), as.TypeRef.I64, true)
    }
    this.module.setFeatures(this.module.getFeatures() | MUTABLE_GLOBALS)
  }

  private global(counter: number): string {
    const as = this.as
    const name = `~coverage/${counter}`
    if (!this.declared.has(counter)) {
      this.declared.add(counter)
      this.module.addGlobal(name, as.TypeRef.I64, true, this.module.i64(0))
    }
    return name
  }
}
