import picomatch from 'picomatch'
import { SourceMapTap } from '../../native/asc/source-map.ts'
import { type CoveredSources, createCoverage } from '../../native/coverage/index.ts'
import { HostsTransform } from '../../native/transforms/hosts.ts'
import { TestTransform } from '../../native/transforms/index.ts'
import { LocationTransform } from '../../native/transforms/locations.ts'
import { OptionalMethods } from '../../native/transforms/optional-methods.ts'
import { preferOwnGlobals } from '../../native/transforms/own-globals.ts'
import type { BuildRequest } from '../../protocol.ts'
import type { Artifact, Build } from '../shared/artifact.ts'
import { fatal, messageOf } from '../shared/errors.ts'
import { COUNTERS_MODULE } from '../shared/shipped.ts'
import { type ShippedBuild, type ShippedRequest, isShipped } from '../shared/shipped-build.ts'
import { type Attempt, type Omissions, compileWhatCompiles } from './attempts.ts'
import { buildShipped } from './build-shipped.ts'
import { Compilation } from './compilation.ts'
import { ImplicitFiles } from './entries.ts'
import { FileReader } from './file-reader.ts'
import { finish } from './finish.ts'
import { explainBindingsImport, findGlueModules } from './glue-modules.ts'
import { loadToolchain } from './toolchain.ts'
import { GLOBALS_FILE, RUNNER_ENTRY } from './virtual-files.ts'

const OUTPUT = 'module.wasm'

function argumentsFor({ file, purpose, flags, globals }: BuildRequest): string[] {
  return [
    [RUNNER_ENTRY, `./${file}`],
    purpose === 'bench' ? ['--optimizeLevel', '3'] : [],
    flags,
    globals === 'none' ? [] : ['--lib', GLOBALS_FILE],
    ['--outFile', OUTPUT, '--debug', '--importMemory', '--exportStart', '__vitest_start', '--sourceMap'],
  ].flat()
}

function coveredSources(
  { include, exclude }: NonNullable<BuildRequest['coverage']>,
  files: FileReader,
): CoveredSources {
  return {
    pathOf({ normalizedPath, text }) {
      const { path, isUsers } = files.identify(normalizedPath, text)
      return isUsers ? path : undefined
    },
    isCovered: picomatch(include, { ignore: exclude, dot: true }),
  }
}

async function buildTestFile(
  request: BuildRequest,
  files: FileReader,
  omitted: Omissions,
): Promise<Attempt<{ artifact: Artifact }>> {
  const toolchain = await loadToolchain(request.root)
  const { as, binaryen } = toolchain
  const methods = new OptionalMethods(as, omitted.methods)
  const implicit = new ImplicitFiles(request.root, (file) => files.outline(file))
  const locations = new LocationTransform(as, binaryen, files.isUsers, request.purpose !== 'bench')
  const ours = new TestTransform(
    as,
    binaryen,
    request.purpose === 'inSourceTest' ? request.file : undefined,
    methods,
  )
  const coverage = request.coverage && createCoverage(as, coveredSources(request.coverage, files))
  const hosts = new HostsTransform(as, (path, text) => files.identify(path, text).path)
  const map = new SourceMapTap()
  const last = [preferOwnGlobals(as, `~lib/${GLOBALS_FILE}`), ours, locations, hosts, map]

  const result = await new Compilation(request, toolchain, files).run({
    args: argumentsFor(request),
    first: coverage ? [coverage.first] : [],
    last: coverage ? [coverage.last, ...last] : last,
    amend: omitted.entries ? undefined : implicit.amend,
  })
  const tried = { hadEntries: implicit.names.length > 0, methods: methods.compiled }
  const lookups = { root: request.root, target: request.target, texts: files.texts, inputs: files.inputs }
  if ('failure' in result)
    return { ...tried, result: { failure: explainBindingsImport(result.failure, lookups) } }

  const compiled = {
    wasm: result.output.get(OUTPUT) as Uint8Array,
    mappings: map.mappings,
    sources: map.sources.map(({ path, text }) => files.identify(path, text)),
    reflection: { ...ours.info, glue: hosts.glue },
  }
  const artifact = {
    ...finish(compiled, request.purpose !== 'bench'),
    counters: coverage?.counterMap(),
    readsFiles: hosts.readsFiles,
    glueModules: findGlueModules(hosts.glue, lookups),
  }
  return { ...tried, result: { artifact } }
}

async function buildEntry(request: ShippedRequest, files: FileReader): ReturnType<typeof buildShipped> {
  const toolchain = await loadToolchain(request.root)
  const coverage =
    request.coverage && createCoverage(toolchain.as, coveredSources(request.coverage, files), COUNTERS_MODULE)
  return buildShipped(request, toolchain, files, coverage)
}

export async function build(request: BuildRequest): Promise<Build | ShippedBuild> {
  const files = new FileReader(request)
  const { inputs } = files
  try {
    if (isShipped(request)) return { ...(await buildEntry(request, files)), inputs }
    return { ...(await compileWhatCompiles((omitted) => buildTestFile(request, files, omitted))), inputs }
  } catch (error) {
    return { inputs, failure: fatal(`Cannot compile ${request.file}: ${messageOf(error)}`, 'CompileError') }
  }
}
