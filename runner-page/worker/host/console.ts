import type { Log } from '../../../protocol.ts'
import { emit } from '../events.ts'
import type { Heap } from '../values/heap.ts'

const MAX_MESSAGES = 10_000
const MAX_CHARACTERS = 5_000_000
const LEVELS = ['log', 'debug', 'info', 'warn', 'error'] as const

/** The latest instance's, which the imports module's own `console` calls go to as well. */
let write: (level: Log['level'], text: string) => void = (level, text) =>
  emit({ event: 'log', log: { level, text } })

function print(value: unknown): string {
  try {
    return typeof value === 'object' && !(value instanceof Error) ? JSON.stringify(value) : String(value)
  } catch {
    return String(value)
  }
}

for (const level of LEVELS)
  console[level] = (...values: unknown[]) => write(level, values.map(print).join(' '))

export interface ConsoleHost {
  readonly heap: Heap
  readonly muted: boolean
}

/** `console.*` and `trace`. Each message is sent at once, so a hang loses none. */
export function createConsole(host: ConsoleHost): WebAssembly.ModuleImports {
  const text = (pointer: number): string => String(host.heap.string(pointer))
  const timers = new Map<string, number>()
  let [messages, characters] = [0, 0]

  write = (level, message) => {
    const room = MAX_CHARACTERS - characters
    if (host.muted || messages > MAX_MESSAGES || room < 0) return
    messages++
    characters += message.length
    if (messages <= MAX_MESSAGES) emit({ event: 'log', log: { level, text: message.slice(0, room) } })
    if (messages > MAX_MESSAGES || characters > MAX_CHARACTERS) {
      const notice = `Further output is cut: a test may log ${MAX_MESSAGES} messages and ${MAX_CHARACTERS} characters.`
      emit({ event: 'log', log: { level: 'warn', text: notice } })
    }
  }

  function timeLog(label: number): void {
    const start = timers.get(text(label))
    if (start === undefined) write('warn', `No such label '${text(label)}'`)
    else write('log', `${text(label)}: ${(performance.now() - start).toFixed(3)}ms`)
  }

  return {
    ...Object.fromEntries(
      LEVELS.map((level) => [`console.${level}`, (message: number) => write(level, text(message))]),
    ),
    'console.assert'(holds: number, message: number): void {
      if (!holds) write('error', text(message) ? `Assertion failed: ${text(message)}` : 'Assertion failed')
    },
    'console.time': (label: number): void => void timers.set(text(label), performance.now()),
    'console.timeLog': timeLog,
    'console.timeEnd'(label: number): void {
      timeLog(label)
      timers.delete(text(label))
    },
    trace(message: number, count: number, ...numbers: number[]): void {
      write('log', `trace: ${text(message)} ${numbers.slice(0, count).join(', ')}`.trimEnd())
    },
  }
}
