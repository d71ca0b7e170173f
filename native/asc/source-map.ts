import type { Program } from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'

/** Takes the source map straight from Binaryen. asc would first copy the whole standard library into it. */
export class SourceMapTap {
  mappings = ''
  sources: { path: string; text: string }[] = []
  private program!: Program

  afterInitialize(program: Program): void {
    this.program = program
  }

  afterCompile(module: binaryen.Module): void {
    const texts = new Map(this.program.sources.map(({ normalizedPath, text }) => [normalizedPath, text]))
    const emit = module.emitBinary.bind(module) as (url?: string) => {
      binary: Uint8Array
      sourceMap: string | null
    }
    module.emitBinary = ((url?: string) => {
      const emitted = emit(url)
      if (!emitted.sourceMap) return emitted
      const { mappings, sources } = JSON.parse(emitted.sourceMap) as { mappings: string; sources: string[] }
      this.mappings = mappings
      this.sources = sources.map((path) => ({ path, text: texts.get(path) ?? '' }))
      return { ...emitted, sourceMap: '' }
    }) as typeof module.emitBinary
  }
}
