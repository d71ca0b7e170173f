import type { ImportsContext } from 'vitest-browser-assemblyscript'

export default ({ canvas, utils }: ImportsContext) => {
  Object.assign(canvas, { width: 320, height: 280 })
  const context = canvas.getContext('2d')!
  return {
    // The module's name is that of the AssemblyScript file that declares the import.
    tree: {
      line(x1: number, y1: number, x2: number, y2: number, width: number, colour: number) {
        Object.assign(context, { lineWidth: width, lineCap: 'round', strokeStyle: utils.liftString(colour) })
        context.beginPath()
        context.moveTo(x1, y1)
        context.lineTo(x2, y2)
        context.stroke()
      },
    },
  }
}
