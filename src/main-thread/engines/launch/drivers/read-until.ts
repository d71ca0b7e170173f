import type { Readable } from 'node:stream'

/** The first group of `pattern`, once a process has printed a match. */
export function readUntil(stream: Readable, pattern: RegExp): Promise<string> {
  return new Promise((resolve) => {
    let text = ''
    stream.on('data', function onData(chunk) {
      const match = pattern.exec((text += chunk))
      if (!match) return
      stream.off('data', onData)
      resolve(match[1])
    })
  })
}
