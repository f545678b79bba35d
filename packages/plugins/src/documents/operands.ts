// The data inside a patch, and plain numbers to stand in for numerals while its conditions are judged.
import { isObject, isPlain } from '../../../runtime/src/for-plugins.js';
import type { Condition, Operation, Patch, SegmentKey } from '../../../runtime/src/index.js';
import { compareNumbers, Numeral } from './numerals.js';

type Convert = (value: unknown) => unknown;

/** A patch with each value that it writes, expects or compares with converted. */
export function mapOperands({ guard, ops, ...flags }: Patch<unknown>, convert: Convert): Patch<unknown> {
  function mapCondition(condition: Condition<unknown> | undefined): Condition<unknown> | undefined {
    if (!condition) return undefined;
    if ('conditions' in condition)
      return { ...condition, conditions: condition.conditions.map((inner) => mapCondition(inner)!) };
    return 'value' in condition ? { ...condition, value: convert(condition.value) } : condition;
  }

  function mapKey(key: SegmentKey): SegmentKey {
    const is = convert(key.is);
    return { ...key, is: is instanceof Numeral ? is.identity : is };
  }

  function mapOperation(operation: Operation): Operation {
    const result = { ...operation };
    for (const name of ['value', 'old'] as const) if (name in result) result[name] = convert(result[name]);
    for (const name of ['if', 'unless'] as const) if (result[name]) result[name] = mapCondition(result[name]);
    for (const name of ['keys', 'fromKeys'] as const)
      if (result[name]) result[name] = result[name].map(mapKey);
    return result;
  }

  return { ...flags, guard: mapCondition(guard), ops: ops.map(mapOperation) };
}

/**
 * A function that copies any of `values` with each number as its rank among all of theirs. A patch only ever compares
 * numbers, so it does the same to the ranks, and exactly, however many digits the numbers have.
 */
export function rankerOf(values: unknown[]): Convert {
  const found = new Set<number | Numeral>();
  mapNumbers(values, (number) => found.add(number));
  const sorted = [...found].sort(compareNumbers);
  const ranks = new Map<number | Numeral, number>();
  sorted.forEach((number, index) => {
    const isTie = index > 0 && compareNumbers(sorted[index - 1], number) === 0;
    ranks.set(number, isTie ? ranks.get(sorted[index - 1])! : index);
  });
  return (value) => mapNumbers(value, (number) => ranks.get(number));
}

function mapNumbers(value: unknown, convert: (number: number | Numeral) => unknown): unknown {
  if (value instanceof Numeral || Number.isFinite(value)) return convert(value as number | Numeral);
  if (Array.isArray(value)) return value.map((item) => mapNumbers(item, convert));
  if (!isObject(value) || !isPlain(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([name, inner]) => [name, mapNumbers(inner, convert)]));
}
