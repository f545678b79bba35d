/** How many objects and arrays may nest inside each other, in a value, a path or a condition. */
export const MAX_DEPTH = 2048;

/** How many operations one patch may hold. */
export const MAX_OPERATIONS = 1_000_000;

/** How many values the `copy` operations of one patch may create. Every 64 characters or bytes count as one. */
export const MAX_COPIED = 1_000_000;
