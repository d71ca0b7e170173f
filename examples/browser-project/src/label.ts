export function createLabel(text: string): HTMLElement {
  return Object.assign(document.createElement('label'), { textContent: text })
}
