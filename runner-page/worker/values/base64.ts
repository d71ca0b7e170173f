export function toBase64(bytes: Uint8Array | Uint8ClampedArray): string {
  let text = ''
  for (let start = 0; start < bytes.length; start += 8192) {
    text += String.fromCharCode.apply(null, bytes.subarray(start, start + 8192) as unknown as number[])
  }
  return btoa(text)
}
