// What the runner provides. asc names an import's module after the file that declares it.
// A function that needs values of any type takes them from earlier calls of `give`.

export declare function give(boxId: u32, address: usize): void
export declare function register(
  kind: string,
  mode: string,
  name: string | null,
  row: i32,
  invoker: u32,
  target: usize,
): void
export declare function hook(kind: string, timeout: i32, invoker: u32, target: usize): void
export declare function proceed(): void

export declare function match(matcher: string, expectation: usize): void
export declare function attempt(invoker: u32, target: usize): void
export declare function verdict(expectation: usize, holds: bool): bool
export declare function reject(expectation: usize, description: string): void
export declare function equals(): bool
export declare function show(): string
export declare function countAssertions(count: i32): void
export declare function store(matcher: string, expectation: usize): void

export declare function testName(): string
export declare function attemptNumber(): i32
export declare function skip(note: string | null): void
export declare function annotate(message: string, type: string): void
export declare function setMeta(key: string): void
export declare function getMeta(key: string): string | null
export declare function defer(kind: string, invoker: u32, target: usize): void

export declare function spy(action: string): void
export declare function setSystemTime(epochMillis: f64): void
export declare function setSeed(seed: f64): void
export declare function engine(): string
export declare function debug(): void

export declare function readBytes(path: string): ArrayBuffer
export declare function readText(path: string): string

export declare function poll(inCollector: bool): i32
export declare function timeLeft(): f64
export declare function stackOverflow(): void
export declare function outOfMemory(): void
