import { resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { Engine, type EngineSetting, type EngineSurroundings } from './engine.ts'
import { findPlaywright } from './launch/find/playwright-package.ts'

/** All that decides which browser starts and how, in terms that mean the same in every package. */
function identify(setting: EngineSetting, root: string): unknown {
  const { engine, launchOptions, connect, headless, viewport } = setting
  if (engine === 'node') return engine
  const path = setting.executablePath ?? (launchOptions?.executablePath as string | undefined)
  const options = { ...launchOptions, executablePath: path && resolve(root, path) }
  return [engine, options, connect, headless, viewport, findPlaywright(root)]
}

/** One engine for each distinct setting, whatever the names and packages that use it. */
export class Engines {
  private readonly known: { identity: unknown; engine: Engine }[] = []
  private readonly surroundings: EngineSurroundings

  constructor(surroundings: EngineSurroundings) {
    const said = new Set<string>()
    this.surroundings = {
      ...surroundings,
      say(line) {
        if (!said.has(line)) surroundings.say(line)
        said.add(line)
      },
    }
  }

  find(setting: EngineSetting & { name: string; notice?: string }, root: string): Engine {
    const identity = identify(setting, root)
    let engine = this.known.find((each) => isDeepStrictEqual(each.identity, identity))?.engine
    if (!engine)
      this.known.push({ identity, engine: (engine = new Engine(setting, root, this.surroundings)) })
    engine.names.add(setting.name)
    if (setting.notice) engine.notices.add(setting.notice)
    return engine
  }

  forgive(): void {
    for (const { engine } of this.known) engine.forgive()
  }

  async close(): Promise<void> {
    await Promise.all(this.known.map(({ engine }) => engine.close()))
  }
}
