import path from 'node:path'

/** Forward slashes, as Vite, asc and globs want them on Windows too. */
export const slash = (file: string, { sep }: path.PlatformPath = path): string => file.replaceAll(sep, '/')

export const relativePath = (root: string, file: string, paths: path.PlatformPath = path): string =>
  slash(paths.relative(root, file), paths)

export const absolutePath = (root: string, file: string, paths: path.PlatformPath = path): string =>
  slash(paths.resolve(root, file), paths)

export const isInPackage = (relative: string): boolean => relative.split('/').includes('node_modules')
