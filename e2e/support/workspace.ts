import { relative } from 'node:path'
import { Project, createProject, searchable } from '../run.ts'

/** What a run says of one package, with the project names and paths that a run of its own would give. */
function partOf(result, name) {
  const ownPath = (each) => ({ ...each, file: relative(name, each.file) })
  const own = (list) =>
    list
      .filter(({ project }) => project === name || project.startsWith(`${name} (`))
      .map((each) => ({
        ...ownPath(each),
        project: each.project.slice(`${name} (`.length, -1),
        errors: each.errors.map((error) => ({ ...error, frames: error.frames.map(ownPath) })),
      }))
  const report = { files: own(result.files), suites: own(result.suites), tests: own(result.tests) }
  if (report.files.length === 0) throw new Error(`Nothing ran in the package ${name}:\n${result.output}`)
  return { ...searchable(report, result.output), output: result.output }
}

/**
 * Many packages for one `vitest` process, which pays once for its own start, the compiler's and the browsers'.
 * A package has the `fixture` and `files` of a project, the plugin's `options`, and Vitest's under `test`.
 */
export function createWorkspace(packages, test = {}) {
  const projects = Object.entries(packages).map(
    ([name, { options, test: own }]) =>
      `{ root: '${name}', plugins: [assemblyscript(${JSON.stringify({ engines: ['node'], ...options })})], test: ${JSON.stringify({ name, ...own })} }`,
  )
  const root = createProject({
    files: {
      'vitest.config.ts': `import { assemblyscript } from 'vitest-browser-assemblyscript'
export default { test: { ...${JSON.stringify(test)}, projects: [\n${projects.join(',\n')}\n] } }`,
    },
  })
  const packageAt = (name) => new Project(root.path(name))
  for (const [name, { fixture, files = {} }] of Object.entries(packages))
    packageAt(name).copy(fixture).write(files)

  return {
    root,
    package: packageAt,
    async run(args, options) {
      const result = await root.run(args, options)
      return { ...result, of: (name) => partOf(result, name) }
    },
  }
}
