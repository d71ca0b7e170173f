import picomatch from 'picomatch'
import { slash } from './paths.ts'

export const positiveGlobs = (globs: string[]): string[] => globs.filter((glob) => !glob.startsWith('!'))

/** Without their `!`. */
export const negatedGlobs = (globs: string[]): string[] =>
  globs.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))

/** Matches relative paths as a search of the disk would. To picomatch alone, `!a` is a pattern that adds all but `a`. */
export function createMatcher(globs: string[], exclude: string[] = []): (path: string) => boolean {
  // A search does not enter a folder that is excluded.
  const ignore = [...negatedGlobs(globs), ...exclude].flatMap((glob) => [
    glob,
    `${glob.replace(/\/$/, '')}/**`,
  ])
  return picomatch(positiveGlobs(globs), { dot: true, ignore })
}

/** Takes the root off globs that begin with it, so that its name is not read as a pattern. */
export function relativeGlobs(root: string, globs: string[]): string[] {
  const prefix = `${slash(root).replace(/\/$/, '')}/`
  return globs.map((glob) => {
    const [mark, rest] = glob.startsWith('!') ? ['!', glob.slice(1)] : ['', glob]
    return slash(rest).startsWith(prefix) ? mark + slash(rest).slice(prefix.length) : glob
  })
}
