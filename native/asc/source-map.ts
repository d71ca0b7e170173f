import type { Program, Source } from 'assemblyscript'
import type binaryen from 'assemblyscript/binaryen'
import { hookMethod } from './hooks.ts'

/** The one form of Binaryen's method that asc calls. */
export interface Emitter {
  emitBinary(url?: string): { binary: Uint8Array; sourceMap: string | null }
}

/** Takes the source map straight from Binaryen. asc would first copy the whole standard library into it. */
export class SourceMapTap {
  mappings = ''
  sources: { path: string; text: string }[] = []
  /** Not the program itself: Binaryen's module outlives the compile, and with it all that a hook on it holds. */
  private parsed: Source[] = []

  afterInitialize(program: Program): void {
    this.parsed = program.sources
  }

  afterCompile(module: binaryen.Module): void {
    const texts = new Map(this.parsed.map(({ normalizedPath, text }) => [normalizedPath, text]))
    hookMethod(module as Emitter, 'emitBinary', (emit) => (url) => {
      const emitted = emit(url)
      if (!emitted.sourceMap) return emitted
      const { mappings, sources } = JSON.parse(emitted.sourceMap) as { mappings: string; sources: string[] }
      this.mappings = mappings
      this.sources = sources.map((path) => ({ path, text: texts.get(path) ?? '' }))
      return { ...emitted, sourceMap: '' }
    })
  }
}
