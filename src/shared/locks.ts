/** Lets one holder at a time have a name, in the order they asked. */
export class Locks {
  private readonly tails = new Map<string, Promise<void>>()

  async acquire(name: string): Promise<() => void> {
    const previous = this.tails.get(name)
    let release!: () => void
    const released = new Promise<void>((resolve) => (release = resolve))
    this.tails.set(name, released)
    await previous
    return release
  }
}
