declare const pathTypes: unique symbol;
declare const rootType: unique symbol;

/** An RFC 6901 pointer to a `V` inside a `T`. At run time it is a plain string. */
export type Path<T, V> = string & { readonly [pathTypes]: { root: (root: T) => T; value: (value: V) => V } };

/** Ties plain data to the type that it was made for. The property never exists at run time. */
export interface Rooted<T> {
  readonly [rootType]?: (root: T) => T;
}

/**
 * What identifies the elements of a keyed array: one property's name, or a list of parts that are the key together.
 * In a list, a part with a leading `/` is a pointer into the element, and any other is a property's name.
 */
export type Key = string | readonly string[];

/**
 * Says which element or entry one segment of a path stands for, where its text alone can't.
 * With `by`, the segment indexes a keyed array. Without, it is an entry of a Map or Set, a property
 * named `-`, or a field of an object whose JSON form is another.
 */
export interface SegmentKey {
  /** The segment's position in the path, from 0. */
  at: number;
  /** The key of the array's elements. */
  by?: Key;
  /** The value of that key, or the Map's key. A key of several parts is one string, such as `["acme",7]`. */
  is: unknown;
  /** Set where `-` names what the JSON form lacks, such as an entry of a Map. */
  hidden?: boolean;
}

/**
 * One stretch of a string that a `text` operation goes through: a number of UTF-16 units that stay, a text that must be
 * there and stays, or a text that must be there and what takes its place.
 */
export type TextEdit = number | string | [old: string, value: string];

/** One step of a patch: an RFC 6902 operation, a `text` or a `log`, as plain data. */
// oxlint-disable-next-line typescript/no-explicit-any -- an untyped operation fits a patch of any type
export interface Operation<T = any> extends Rooted<T> {
  op: 'add' | 'remove' | 'replace' | 'move' | 'copy' | 'test' | 'log' | 'text';
  path: string;
  /** What is written or tested; the message of a `log`. */
  value?: unknown;
  /** What stood at `path` before. `reverse` needs it, and a strict patch checks it. */
  old?: unknown;
  from?: string;
  /** What a `text` does to the string at `path`. The edits cover it from start to end. */
  edits?: TextEdit[];
  /** On an `add` or `remove` in an unordered array: the last index is a hint, and `old` says which element goes. */
  unordered?: boolean;
  /** The keyed elements and Map entries that `path` passes through or ends at. */
  keys?: SegmentKey[];
  /** The same for `from`. */
  fromKeys?: SegmentKey[];
  /** The operation is skipped unless this holds. */
  if?: Condition<T>;
  /** The operation is skipped if this holds. */
  unless?: Condition<T>;
}

/** Changes to a `T`, as plain data. */
export interface Patch<T> extends Rooted<T> {
  ops: Operation<T>[];
  /** The patch fails unless this holds before the first operation. */
  guard?: Condition<T>;
  /** Makes `apply` check each operation's `old` against the target. */
  strict?: boolean;
  /** Set by `diff` on data with cycles, where `patched` must copy the whole value to keep them closed. */
  cyclic?: boolean;
  /** Set by `fromMergePatch`, whose operations follow the target's structure. A refusal then hides how many lie under an ignored field. */
  fromMerge?: boolean;
}

/** The names that `isType` knows. `'object'` excludes arrays and `null`. */
export type TypeName = 'string' | 'number' | 'boolean' | 'bigint' | 'null' | 'undefined' | 'array' | 'object';

/** A condition on the value at one path. */
export interface Comparison<T> extends Rooted<T> {
  op:
    | 'eq'
    | 'ne'
    | 'gt'
    | 'ge'
    | 'lt'
    | 'le'
    | 'oneOf'
    | 'exists'
    | 'matches'
    | 'isType'
    | 'contains'
    | 'startsWith'
    | 'endsWith';
  path: string;
  /** The operand: an array for `oneOf`, a pattern's source for `matches`, a `TypeName` for `isType`. */
  value?: unknown;
  /** The path of a field to use as the operand, in place of `value`. */
  other?: string;
  /** Compares strings without regard to case. */
  ignoreCase?: boolean;
}

/** Conditions joined together. `not` holds when none of its conditions does. */
export interface Combination<T> extends Rooted<T> {
  op: 'and' | 'or' | 'not';
  conditions: Condition<T>[];
}

/** A question about a `T`, as plain data. */
export type Condition<T> = Comparison<T> | Combination<T>;

/**
 * The `@deep` tags as pointers, for values without types and types you don't own.
 * `*` is any one segment, and `**` any number of them, or none.
 */
export interface Rules {
  /** Not compared, left out of clones and patches; no patch reads or writes them. */
  ignore?: readonly string[];
  /** Diffed, but a patch that would change them is refused. */
  readonly?: readonly string[];
  /** Compared deeply, replaced whole. */
  atomic?: readonly string[];
  /** Strings that are diffed into edits inside them. */
  text?: readonly string[];
  /** Arrays that are compared as multisets. */
  unordered?: readonly string[];
  /** For each keyed array, what identifies an element: `{ '/items': 'sku', '/rows': ['tenant', '/ref/id'] }`. */
  keys?: Readonly<Record<string, Key>>;
}

/** The options of `diff` besides its rules. */
export interface DiffOptions {
  /** Reports values that were moved or copied between properties as `move` and `copy`. */
  detectMoves?: boolean;
}

/** The options of `clone` besides its rules. */
export interface CloneOptions {
  /** What to do with functions, promises and weak collections. The default is `'share'`. */
  unsupported?: 'share' | 'skip' | 'throw';
}

/** An operation that is about to write, as `resolve` sees it. The values are copies. */
export interface Proposal {
  operation: Operation;
  /** What stands at the operation's path, or `undefined` for nothing. */
  current: unknown;
  /** What would stand there, or `undefined` for a removal. */
  proposed: unknown;
}

/** `true` or nothing accepts an operation, `false` skips it, and `{ value }` writes that value instead. */
export type Resolution = boolean | undefined | void | { value: unknown };

/** The options of `apply` and `patched`. */
export interface ApplyOptions {
  /** Gets the message of each `log`, once every operation has succeeded. The default is the console. */
  logger?: ((message: string) => void) | { log(message: string): void };
  /** Decides on each operation that writes. */
  resolve?: (proposal: Proposal) => Resolution;
  /** Compiles the pattern of a `matches`, in place of `RegExp`. */
  regex?: (pattern: string, ignoreCase: boolean) => { test(text: string): boolean };
  /** `false` lets a compiled routine accept paths and values that its type doesn't allow. Tags still hold. */
  validate?: boolean;
}

/** The five routines, bound to one type and its rules. */
export interface Model<T> {
  diff(a: T, b: T, options?: DiffOptions): Patch<T>;
  apply(target: T, patch: Patch<T>, options?: ApplyOptions): T;
  patched(value: T, patch: Patch<T>, options?: ApplyOptions): T;
  equal(a: T, b: T): boolean;
  clone(value: T, options?: CloneOptions): T;
}

/** An object, seen as a bag of properties. */
export type Fields = Record<PropertyKey, unknown>;
