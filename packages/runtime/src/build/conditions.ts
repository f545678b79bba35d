import { DeepError } from '../errors/deep-error.js';
import type { Comparison, Condition, Path, Rooted, TypeName } from '../patch/types.js';

declare const valueType: unique symbol;

/** Marks what `valueAt` returns, so that no data can be taken for it. */
const OTHER = /* @__PURE__ */ Symbol.for('deep.valueAt');

/** Stands for the value of another field in a condition. */
export interface FieldOperand<T, V> extends Rooted<T> {
  readonly [valueType]: V;
}

/** The options of a condition that compares strings. */
export interface CaseOptions {
  /** Compares strings without regard to case. */
  ignoreCase?: boolean;
}

type Operand<T, V> = NoInfer<V | FieldOperand<T, V | null | undefined>>;
type Ordered = number | bigint | string | Date | null | undefined;
type Text = string | null | undefined;
type Collection = Text | readonly unknown[] | ReadonlySet<unknown>;
type PartOf<V> = V extends string ? string : V extends Iterable<infer Element> ? Element : never;

/** What a `V` can be ordered against: any number, say, where `V` is `1 | 2 | 3`. */
type Bound<V> = V extends number ? number : V extends string ? string : NonNullable<V>;

/** Compares with another field, in place of a value: `le(spent, valueAt(budget))`. */
export function valueAt<T, V>(path: Path<T, V>): FieldOperand<T, V> {
  return { [OTHER]: `${path}` } as unknown as FieldOperand<T, V>;
}

/** Holds if the value at `path` deeply equals `value`. */
export function eq<T, V>(path: Path<T, V>, value: Operand<T, V>, options?: CaseOptions): Condition<T> {
  return compare('eq', path, value, options);
}

/** Holds wherever `eq` doesn't, so also if the value is absent. */
export function ne<T, V>(path: Path<T, V>, value: Operand<T, V>, options?: CaseOptions): Condition<T> {
  return compare('ne', path, value, options);
}

/** Holds if the value at `path` is greater than `value`. */
export function gt<T, V extends Ordered>(path: Path<T, V>, value: Operand<T, Bound<V>>): Condition<T> {
  return compare('gt', path, value);
}

/** Holds if the value at `path` is greater than or equal to `value`. */
export function ge<T, V extends Ordered>(path: Path<T, V>, value: Operand<T, Bound<V>>): Condition<T> {
  return compare('ge', path, value);
}

/** Holds if the value at `path` is less than `value`. */
export function lt<T, V extends Ordered>(path: Path<T, V>, value: Operand<T, Bound<V>>): Condition<T> {
  return compare('lt', path, value);
}

/** Holds if the value at `path` is less than or equal to `value`. */
export function le<T, V extends Ordered>(path: Path<T, V>, value: Operand<T, Bound<V>>): Condition<T> {
  return compare('le', path, value);
}

/** Holds if the value at `path` equals one of `values`. */
export function oneOf<T, V>(
  path: Path<T, V>,
  values: Operand<T, readonly V[]>,
  options?: CaseOptions,
): Condition<T> {
  return compare('oneOf', path, values, options);
}

/** Holds if there is a value at `path`. `null` is one; `undefined` is not. */
export function exists<T, V>(path: Path<T, V>): Condition<T> {
  return { op: 'exists', path: `${path}` };
}

/** Holds if the value at `path` is of the kind named. */
export function isType<T, V>(path: Path<T, V>, type: TypeName): Condition<T> {
  return compare('isType', path, type);
}

/** Holds if `pattern` matches any part of the string at `path`. Of a RegExp's flags, only `i` can be kept. */
export function matches<T, V extends Text>(
  path: Path<T, V>,
  pattern: string | RegExp,
  options?: CaseOptions,
): Condition<T> {
  if (typeof pattern === 'string') return compare('matches', path, pattern, options);
  if (/[^gi]/.test(pattern.flags)) {
    throw new DeepError('INVALID_CONDITION', `${pattern} has a flag other than i`);
  }
  return compare('matches', path, pattern.source, pattern.ignoreCase ? pattern : options);
}

/** Holds if the string at `path` has `part` in it, or the array or Set has it as an element. */
export function contains<T, V extends Collection>(
  path: Path<T, V>,
  part: Operand<T, PartOf<V>>,
  options?: CaseOptions,
): Condition<T> {
  return compare('contains', path, part, options);
}

/** Holds if the string at `path` starts with `prefix`. */
export function startsWith<T, V extends Text>(
  path: Path<T, V>,
  prefix: Operand<T, string>,
  options?: CaseOptions,
): Condition<T> {
  return compare('startsWith', path, prefix, options);
}

/** Holds if the string at `path` ends with `suffix`. */
export function endsWith<T, V extends Text>(
  path: Path<T, V>,
  suffix: Operand<T, string>,
  options?: CaseOptions,
): Condition<T> {
  return compare('endsWith', path, suffix, options);
}

/** Holds if all of `conditions` do. */
export function and<T>(...conditions: Condition<T>[]): Condition<T> {
  return { op: 'and', conditions };
}

/** Holds if any of `conditions` does. */
export function or<T>(...conditions: Condition<T>[]): Condition<T> {
  return { op: 'or', conditions };
}

/** Holds if none of `conditions` does. */
export function not<T>(...conditions: Condition<T>[]): Condition<T> {
  return { op: 'not', conditions };
}

function compare<T>(
  op: Comparison<T>['op'],
  path: string,
  value: unknown,
  options?: CaseOptions,
): Condition<T> {
  const other = (value as { [OTHER]?: string } | undefined)?.[OTHER];
  return {
    op,
    path: `${path}`,
    ...(other === undefined ? { value } : { other }),
    ...(options?.ignoreCase && { ignoreCase: true }),
  };
}
