import { ScreenshotOptions, canvas, expect, markup, test } from 'vitest-browser-assemblyscript/assembly'
import { barChart, drawTree } from './tree'

test('draws a tree', () => {
  drawTree(160, 275, 0, 9)
  expect(canvas()).toMatchScreenshot('tree', ScreenshotOptions.allowedMismatchedPixelRatio(0.001))
})

test('charts values', () => {
  expect(markup(barChart([20, 55, 35, 45]))).toMatchScreenshot()
})
