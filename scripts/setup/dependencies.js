import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root, run, say } from './shell.js'

export function ensureDependencies() {
  if (matchesLockfile()) return say('Dependencies are up to date.')
  say('Installing dependencies with npm ci.')
  run('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund'])
}

function matchesLockfile() {
  return Object.entries(readJson(join(root, 'package-lock.json')).packages).every(([folder, locked]) => {
    if (folder === '' || locked.link) return true
    const manifest = join(root, folder, 'package.json')
    // Most optional packages are binaries for other systems.
    return existsSync(manifest) ? readJson(manifest).version === locked.version : locked.optional
  })
}

function readJson(path) {
  return JSON.parse(readFileSync(path, 'utf8'))
}
