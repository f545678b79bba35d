/** How many objects and arrays may nest inside each other, in a value or a path. */
export const MAX_DEPTH = 2048;

/** How many conditions may nest inside each other. Each is an object and a list, so two levels of a stored patch. */
export const MAX_CONDITION_DEPTH = 1000;

/** How many operations one patch may hold. */
export const MAX_OPERATIONS = 1_000_000;

/** How many values one patch may copy within its target. Every 64 characters or bytes count as one. */
export const MAX_COPIED = 1_000_000;
