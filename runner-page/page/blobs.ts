/** The latest version of each large data file. The page outlives its workers, so a file crosses to it once. */
const held = new Map<string, { version: string; url: Promise<string> }>()

async function download(url: string): Promise<string> {
  const response = await fetch(url)
  if (!response.ok) throw new Error(`the server answered with status ${response.status}`)
  return URL.createObjectURL(await response.blob())
}

/** Returns a URL from which the workers can read the file with no network. */
export function hold(file: string, version: string, from: string): Promise<string> {
  const known = held.get(file)
  if (known?.version === version) return known.url
  known?.url.then(URL.revokeObjectURL).catch(() => {})
  const url = download(from)
  held.set(file, { version, url })
  url.catch(() => held.delete(file))
  return url
}
