import { basename, dirname, isAbsolute, join, resolve } from 'node:path'
import type { PathKind } from '../../shared/inputs.ts'
import type { Recorder } from './recorder.ts'

const ENDINGS = ['', '.js', '.json', '.node', '/index.js', '/index.json', '/index.node']

/** Node remembers manifests and links for as long as the thread lives, so it would not see them change. */
const remembered = new Map<string, string | null>()

function foldersUpFrom(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpFrom(dirname(folder))]
}

function noteRemembered(recorder: Recorder, kind: PathKind, path: string, root: string): boolean {
  const found = recorder.notePath(kind, path)
  // The hash of a link depends on the root that it is seen from.
  const key = `${root} ${kind} ${path}`
  if (!remembered.has(key)) remembered.set(key, found)
  if (remembered.get(key) !== found)
    recorder.cannotFollow(`depends on ${path}, which changed after Node read it`)
  return found !== null
}

/** Notes the places at which Node looks for a module, since a change at any of them may lead it elsewhere. */
export function followResolution(recorder: Recorder, root: string) {
  const noteManifest = (folder: string): boolean =>
    noteRemembered(recorder, 'file', join(folder, 'package.json'), root)

  /** The nearest manifest says what kind of module a file is, and what `#name` means in it. */
  function noteScope(folder: string): void {
    foldersUpFrom(folder).some((each) => basename(each) === 'node_modules' || noteManifest(each))
  }

  function noteCandidates(path: string, file: string | undefined): void {
    // Node tries the path as it is first, so nothing can come before that.
    for (const ending of path === file ? [''] : ENDINGS) {
      if (recorder.notePath('access', path + ending) !== null)
        noteRemembered(recorder, 'link', path + ending, root)
    }
    if (path !== file) noteManifest(path)
  }

  /** `specifier` was asked for in `folder`, and led to `file` if to any. */
  return (specifier: string, folder: string, file: string | undefined): void => {
    if (file) {
      recorder.notePath('file', file)
      noteScope(dirname(file))
    }
    if (isAbsolute(specifier) || /^\.\.?([\\/]|$)/.test(specifier))
      return void noteCandidates(resolve(folder, specifier), file)

    noteScope(folder)
    const [name] = /^(@[^/]*\/)?[^/]*/.exec(specifier)!
    for (const each of foldersUpFrom(folder)) {
      const isInstalled = noteManifest(join(each, 'node_modules', name))
      noteCandidates(join(each, 'node_modules', specifier), file)
      if (isInstalled && file)
        return void noteRemembered(recorder, 'link', join(each, 'node_modules', name), root)
    }
  }
}
