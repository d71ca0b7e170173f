// What the runner provides while a case of a property runs. asc names an import's module after this file.

/** Whether this is the case that the report shows. */
export declare function isReported(): bool
/** Takes a drawn value from `give`, for the report. */
export declare function drew(): void

export declare function drawInt(min: i64, max: i64, isSigned: bool): i64
/** Returns the float's bits. */
export declare function drawFloat(min: f64, max: f64, width: i32): i64
export declare function drawIndex(length: i32): i32
/** Writes a string or a `Uint8Array` to `slot`. `boxId` is the class id of `Box<T>`. */
export declare function drawUnits(boxId: u32, slot: usize, maxLength: i32): void
export declare function drawAny(boxId: u32, slot: usize): void

/** Returns the length. */
export declare function openList(maxLength: i32): i32
export declare function nextItem(): void
export declare function closeList(): void

export declare function dropCase(): void
