import { stripVTControlCharacters } from 'node:util'
import type { Remote } from 'comlink'
import type { TestCase, TestModule, Vitest } from 'vitest/node'
import type { PageApi, TestView } from '../../../protocol.ts'
import { relativePath } from '../../shared/paths.ts'

interface ShownPage {
  page: Remote<PageApi>
  /** Settles once the page is gone. */
  closed: Promise<void>
}

export interface ShownEngine {
  isHeaded: boolean
  page(): Promise<ShownPage>
}

interface ReportedError {
  name?: string
  message: string
  diff?: string
  stack?: string
}

/** Keeps a headed engine's page up to date with Vitest's own verdicts. */
export class DebugPage {
  private readonly vitest: Vitest
  private readonly tests = new Map<string, TestCase>()
  private readonly started = new WeakSet<ShownPage>()
  /** While a click reruns one test, the others keep the state that they are shown with. */
  private clicked: string | undefined

  constructor(vitest: Vitest) {
    this.vitest = vitest
  }

  showFile(engine: ShownEngine | undefined, module: TestModule): void {
    if (!engine?.isHeaded || (this.clicked && module.errors().length === 0)) return
    const tests = [...module.children.allTests()]
    for (const test of tests) this.tests.set(test.id, test)
    const view = {
      file: relativePath(this.vitest.config.root, module.moduleId),
      project: module.project.name,
      tests: tests.map((test) => this.viewOf(test, false)),
      errors: module.errors().map((error) => this.print(error)),
      canRerun: this.vitest.config.watch,
    }
    tell(engine, (page) => page.showFile(view))
  }

  showTest(engine: ShownEngine | undefined, test: TestCase, isStarting: boolean): void {
    if (!engine?.isHeaded || (this.clicked && test.result().state === 'skipped' && test.id !== this.clicked))
      return
    const view = this.viewOf(test, isStarting)
    tell(engine, (page) => page.showTest(view))
  }

  /** Under `VITEST_AS_PAUSE=1`, waits for a click before a page's first test. */
  async beforeTests(engine: ShownEngine): Promise<void> {
    if (!engine.isHeaded || !process.env.VITEST_AS_PAUSE) return
    const host = await engine.page()
    if (this.started.has(host)) return
    this.started.add(host)
    await Promise.race([host.page.waitForStart(), host.closed])
  }

  rerun(id: string): void {
    const test = this.tests.get(id)
    if (!test || this.clicked) return
    this.clicked = id
    // Vitest 3 can select by line alone.
    const selection = 'toTestSpecification' in test ? test.toTestSpecification() : undefined
    const { project, module, location } = test as TestCase
    void this.vitest
      .rerunTestSpecifications([
        selection ?? project.createSpecification(module.moduleId, location && [location.line]),
      ])
      .finally(() => (this.clicked = undefined))
  }

  private viewOf(test: TestCase, isStarting: boolean): TestView {
    const { state, errors = [] } = test.result()
    if (isStarting && test.options.mode === 'run')
      return { id: test.id, name: test.fullName, state: 'running', errors: [] }
    return { id: test.id, name: test.fullName, state, errors: errors.map((error) => this.print(error)) }
  }

  private print({ name, message, diff, stack = '' }: ReportedError): string {
    const frames = stack.split('\n').filter((line) => line.startsWith('    at '))
    const places = frames.map((line) => line.trim().replace(`${this.vitest.config.root}/`, '')).join('\n')
    return stripVTControlCharacters([`${name}: ${message.trim()}`, diff, places].filter(Boolean).join('\n\n'))
  }
}

/** A page that is gone needs no news. */
function tell(engine: ShownEngine, update: (page: Remote<PageApi>) => unknown): void {
  engine
    .page()
    .then(({ page }) => update(page))
    .catch(() => {})
}
