// Lints all code. AssemblyScript decorates functions and variables, which is no TypeScript,
// so those files are linted as copies with their decorators blanked out.
import { spawnSync } from 'node:child_process'
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join, resolve } from 'node:path'
import { globSync } from 'tinyglobby'

const DECORATOR =
  /(?<=^\s*|\)\s|inline\s|lazy\s)@(inline|lazy|global|unsafe|external(\.js)?)\b(\(('.*?'|".*?"|`[^`]*`|[^'"`)])*\))?/gm
const oxlint = resolve('node_modules/oxlint/bin/oxlint')
const lint = (cwd, flags) =>
  spawnSync(process.execPath, [oxlint, '--deny-warnings', ...flags], { cwd, stdio: 'inherit' }).status

const copies = mkdtempSync(join(tmpdir(), 'lint-'))
const decorated = globSync('**/*.ts', { ignore: ['**/node_modules', 'dist'] }).filter((file) => {
  const text = readFileSync(file, 'utf8')
  const blanked = text.replace(DECORATOR, (decorator) => ' '.repeat(decorator.length))
  if (blanked === text) return false
  mkdirSync(dirname(join(copies, file)), { recursive: true })
  writeFileSync(join(copies, file), blanked)
  return true
})
cpSync('.oxlintrc.json', join(copies, '.oxlintrc.json'))

const statuses = [
  lint(
    '.',
    decorated.map((file) => `--ignore-pattern=${file}`),
  ),
  lint(copies, []),
]
rmSync(copies, { recursive: true })
process.exitCode = statuses.every((status) => status === 0) ? 0 : 1
