type Callable = (...args: any[]) => unknown

/** Changes to objects that the whole thread shares, which last for one build. */
export class Patches {
  private readonly undo: (() => void)[] = []

  define(owner: object, name: PropertyKey, descriptor: PropertyDescriptor): void {
    const before = Object.getOwnPropertyDescriptor(owner, name)
    const enumerable = before?.enumerable
    Object.defineProperty(owner, name, { configurable: true, enumerable, ...descriptor })
    this.undo.push(() =>
      before ? Object.defineProperty(owner, name, before) : Reflect.deleteProperty(owner, name),
    )
  }

  set(owner: object, name: PropertyKey, value: unknown): void {
    this.define(owner, name, { value, writable: true })
  }

  /** Sends the calls of a function or class through `around`, if this version of Node has it. */
  wrap(owner: object, name: string, around: (call: Callable, args: any[]) => unknown): void {
    const original = Reflect.get(owner, name)
    if (typeof original !== 'function') return
    const traps: ProxyHandler<Callable> = {
      apply: (target, self, args) => around((...given) => Reflect.apply(target, self, given), args),
      construct: (target, args, subclass) =>
        around((...given) => Reflect.construct(target, given, subclass), args) as object,
    }
    this.set(owner, name, new Proxy(original, traps))
  }

  /** Tells `listener` of each call, before it is made. */
  watch(owner: object, name: string, listener: (...args: any[]) => void): void {
    this.wrap(owner, name, (call, args) => {
      listener(...args)
      return call(...args)
    })
  }

  /** Whatever anyone does to the properties of `owner` from now on is taken back with the patches. */
  preserve(owner: object): void {
    const before = Object.getOwnPropertyDescriptors(owner)
    this.undo.push(() => {
      for (const name of Reflect.ownKeys(owner))
        if (!Object.hasOwn(before, name)) Reflect.deleteProperty(owner, name)
      for (const [name, descriptor] of Object.entries(before)) Reflect.defineProperty(owner, name, descriptor)
    })
  }

  restore(): void {
    for (const undo of this.undo.splice(0).toReversed()) undo()
  }
}
