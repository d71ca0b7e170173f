// Readies a fresh clone: dependencies, the build and three browsers. It imports no package before they are installed.
import { ensureBrowsers } from './setup/browsers.js'
import { ensureDependencies } from './setup/dependencies.js'
import { run, say } from './setup/shell.js'

try {
  ensureDependencies()
  say('Building.')
  run('npm', ['run', '--silent', 'build'])
  if (!process.argv.includes('--no-browsers')) await ensureBrowsers()
} catch (error) {
  console.error(`[setup] Failed: ${error.message}`)
  process.exitCode = 1
}
