import type { Vitest } from 'vitest/node'
import { Compiler } from '../build/compiler.ts'
import { Engines } from '../engines/engines.ts'
import { DebugPage } from '../reporting/debug-page.ts'
import type { Server } from '../server/server.ts'

/** The costly things, which all packages of one Vitest share: a compile queue, a server and the browsers. */
export class Services {
  readonly compiler: Compiler = new Compiler()
  readonly engines: Engines
  readonly debugPage: DebugPage
  private readonly vitest: Vitest
  private startingServer: Promise<Server> | undefined

  constructor(vitest: Vitest) {
    this.vitest = vitest
    this.debugPage = new DebugPage(vitest)
    this.engines = new Engines({
      server: () => this.server(),
      say: (message) => this.say(message),
      rerun: (id) => this.debugPage.rerun(id),
    })
  }

  server(): Promise<Server> {
    return (this.startingServer ??= import('../server/server.ts').then(({ Server }) => Server.start()))
  }

  /** On stderr, since stdout may be a reporter's JSON. */
  say(message: string): void {
    this.vitest.logger.error(message)
  }

  /** What failed in one run is tried again in the next. */
  endRun(): void {
    this.compiler.endRun()
    this.engines.forgive()
  }

  async close(): Promise<void> {
    this.compiler.close()
    await this.engines.close()
    ;(await this.startingServer)?.close()
  }
}
