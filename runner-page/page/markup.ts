import type { PageApi } from '../../protocol.ts'

// The body shrinks to its content, so that the picture is of the content alone.
const PROLOGUE = `<!doctype html><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:">
<style>html { background: white; overflow: hidden } body { margin: 0; display: flow-root; width: fit-content } body > svg { display: block }</style>`

let frame: HTMLIFrameElement | undefined

const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame)

export const showMarkup: PageApi['showMarkup'] = async (html) => {
  hideMarkup()
  const shown = (frame = document.createElement('iframe'))
  // Scripts stay off. The same origin only lets this page measure the content.
  shown.setAttribute('sandbox', 'allow-same-origin')
  shown.style.cssText =
    'position: fixed; inset: 0; width: 100vw; height: 100vh; border: 0; z-index: 1; color-scheme: light'
  shown.srcdoc = PROLOGUE + html
  await new Promise((loaded) => {
    shown.addEventListener('load', loaded)
    document.body.append(shown)
  })

  const { body, fonts } = shown.contentDocument!
  await fonts.ready
  await nextFrame()
  await nextFrame()
  const boxes = [body, ...body.querySelectorAll(':not(svg *)')].map((element) =>
    element.getBoundingClientRect(),
  )
  const reach = (edge: 'right' | 'bottom', least: number): number =>
    Math.ceil(boxes.reduce((most, box) => Math.max(most, box[edge]), least))
  return {
    content: { width: reach('right', body.scrollWidth), height: reach('bottom', body.scrollHeight) },
    room: { width: shown.clientWidth, height: shown.clientHeight },
  }
}

export function hideMarkup(): void {
  frame?.remove()
}
