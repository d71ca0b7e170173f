import type { FileView, Image, TestView } from '../../protocol.ts'
import { fromBase64 } from '../base64.ts'
import { STYLE } from './style.ts'

const MARKS: Record<TestView['state'], string> = {
  pending: '·',
  running: '▸',
  passed: '✓',
  failed: '✕',
  skipped: '↓',
}

/** Children are nodes or text, never markup. */
function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag)
  created.className = className
  created.append(...children)
  return created
}

/** What a headed run shows: the running file's tests, and the latest canvas. */
export class View {
  private readonly title = element('h1', '')
  private readonly summary = element('p', 'summary')
  private readonly notices = element('div', '')
  private readonly list = element('ul', '')
  private readonly canvas = element('canvas', '')
  private readonly figure = element('figure', '', this.canvas, element('figcaption', '', 'Canvas'))
  private readonly rows = new Map<string, { row: HTMLElement; test: TestView }>()
  private readonly rerun: (test: string) => void
  private file?: FileView

  constructor(rerun: (test: string) => void) {
    this.rerun = rerun
    this.figure.hidden = true
    document.head.append(element('style', '', STYLE))
    document.body.append(
      element('header', '', this.title, this.summary),
      this.notices,
      element('main', '', this.list, this.figure),
    )
  }

  showFile(file: FileView): void {
    if (file.file !== this.file?.file) this.figure.hidden = true
    this.file = file
    document.title = this.title.textContent = file.file
    this.notices.replaceChildren(...file.errors.map((error) => element('pre', '', error)))
    this.rows.clear()
    this.list.replaceChildren()
    for (const test of file.tests) {
      const row = this.list.appendChild(element('li', ''))
      this.rows.set(test.id, { row, test })
      this.render(row, test)
    }
    this.summarise()
  }

  showTest(test: TestView): void {
    const shown = this.rows.get(test.id)
    if (!shown) return
    shown.test = test
    this.render(shown.row, test)
    this.summarise()
  }

  showCanvas({ width, height, rgbaBase64 }: Image): void {
    const rgba = new Uint8ClampedArray(fromBase64(rgbaBase64).buffer)
    Object.assign(this.canvas, { width, height })
    this.canvas.getContext('2d')!.putImageData(new ImageData(rgba, width, height), 0, 0)
    this.figure.hidden = false
  }

  async waitForStart(): Promise<void> {
    const button = element('button', 'start', 'Run tests')
    const notice = element(
      'p',
      'paused',
      'Paused before the first test. Open DevTools and set your breakpoints.',
      button,
    )
    this.notices.before(notice)
    await new Promise((clicked) => button.addEventListener('click', clicked))
    notice.remove()
  }

  private render(row: HTMLElement, { id, name, state, errors }: TestView): void {
    const button = element(
      'button',
      'test',
      element('span', 'mark', MARKS[state]),
      element('span', 'name', name),
      element('span', 'state', state),
    )
    button.disabled = !this.file!.canRerun
    button.addEventListener('click', () => this.rerun(id))
    row.className = state
    row.replaceChildren(button, ...errors.map((error) => element('pre', '', error)))
  }

  private summarise(): void {
    const states = [...this.rows.values()].map(({ test }) => test.state)
    const counts = (['failed', 'passed', 'skipped', 'pending'] as const)
      .map((state) => `${states.filter((each) => each === state).length} ${state}`)
      .filter((count) => !count.startsWith('0 '))
    const hint = this.file!.canRerun
      ? 'Click a test to run it again'
      : 'In watch mode, a click runs a test again'
    this.summary.textContent = [this.file!.project, ...counts, hint].join('  ·  ')
  }
}
