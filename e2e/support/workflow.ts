import { samplesOf } from './docs.ts'

const PAGE = 'docs/ci.md'
const [{ code: yaml }] = samplesOf(PAGE, 'yaml')
const [job, merge] = yaml
  .match(/(?<=- run: (?:>-\s+)?npx vitest )[^]*?(?=\n +- )/g)
  .map((text) => text.split(/\s+(?![^{]*\}\})/))
const listOf = (key) => new RegExp(`${key}: \\[(.*)\\]`).exec(yaml)[1].split(', ')

/** The GitHub Actions workflow of the docs, with the set-up that the page gives for it. */
export const WORKFLOW = {
  install: samplesOf(PAGE, 'sh')[0].code.trim(),
  config: samplesOf(PAGE, 'ts').find(({ file }) => file === 'vitest.config.ts').code,
  engines: listOf('engine'),
  shards: listOf('shard'),
  /** The arguments of `vitest` in one job of the matrix, and in the last job. */
  job: (engine, shard) =>
    job.map((word) =>
      word.replaceAll('${{ matrix.engine }}', engine).replaceAll('${{ matrix.shard }}', shard),
    ),
  merge,
  /** The folders that the last job uploads. */
  published: /path: \|\n((?: +[\w.]+\n)+)/.exec(yaml)[1].trim().split(/\s+/),
}
