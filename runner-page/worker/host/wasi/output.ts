import { ConsoleStdout } from '@bjorn3/browser_wasi_shim'

/** A line that never ends is still sent, in pieces of this length. */
const MAX_PENDING = 65_536

/** stdout or stderr. Whole lines go at once to the console, which is the running test's. */
export class Output extends ConsoleStdout {
  readonly level: 'log' | 'error'
  private readonly decoder = new TextDecoder('utf-8', { ignoreBOM: true })
  private pending = ''

  constructor(level: Output['level']) {
    super((bytes) => this.add(this.decoder.decode(bytes, { stream: true })))
    this.level = level
  }

  /** Sends a last line that has no end. */
  flush(): void {
    const rest = this.pending + this.decoder.decode()
    this.pending = ''
    if (rest) console[this.level](rest)
  }

  override fd_close(): number {
    this.flush()
    return super.fd_close()
  }

  private add(text: string): void {
    const end = text.lastIndexOf('\n')
    if (end >= 0) console[this.level](this.pending + text.slice(0, end))
    this.pending = end >= 0 ? text.slice(end + 1) : this.pending + text
    if (this.pending.length <= MAX_PENDING) return
    console[this.level](this.pending)
    this.pending = ''
  }
}
