import { reviveDate } from '../../values/iso-date.js';
import { MAX_CONDITION_DEPTH } from '../../errors/limits.js';
import { childOf, formOf, type Schema } from '../../schema/schema.js';
import type { Combination, Comparison, Condition } from '../../patch/types.js';
import { isObject } from '../../values/fields.js';
import { tagOf } from '../../values/tag.js';
import { countedCopy, isEqual, READING, spend } from '../effort.js';
import { quote, refuse } from '../failures.js';
import { type Container, type Place, type Run, settled } from '../run.js';
import { locate } from './locate.js';

const LENGTH = '/length';

/** Whether a condition holds for the target as it now stands. */
export function holds(run: Run, condition: Condition<unknown>, depth = 0): boolean {
  if (depth > MAX_CONDITION_DEPTH) refuse('LIMIT_EXCEEDED', 'a condition is nested too deeply');
  const op = condition?.op;
  if (op !== 'and' && op !== 'or' && op !== 'not') return compare(run, condition as Comparison<unknown>);
  const { conditions } = condition as Combination<unknown>;
  if (!Array.isArray(conditions)) refuseCondition(`${op} needs a list of conditions`);
  for (const inner of conditions) if (holds(run, inner, depth + 1) === (op !== 'and')) return op === 'or';
  return op !== 'or';
}

function refuseCondition(reason: string): never {
  refuse('INVALID_CONDITION', reason);
}

function compare(run: Run, comparison: Comparison<unknown>): boolean {
  if (typeof comparison?.path !== 'string') refuseCondition('a condition needs an "op" and a "path"');
  const { op, ignoreCase } = comparison;
  const { value, schema } = (op === 'exists' ? peek : read)(run, comparison.path) ?? {};
  const operand = operandOf(run, comparison);
  const fold = (text: unknown): unknown => {
    if (typeof text !== 'string') return text;
    spend(run, READING * (text.length >> 6));
    return ignoreCase ? text.toLowerCase() : text;
  };
  const isSame = (position: Schema | undefined, a: unknown, b: unknown): boolean =>
    a !== undefined && isEqual(run, position, position?.revive ? a : fold(a), position?.revive ? b : fold(b));
  const areTexts = typeof value === 'string' && typeof operand === 'string';

  switch (op) {
    case 'exists':
      return value !== undefined;
    case 'isType':
      return operand === (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);
    case 'eq':
    case 'ne':
      return isSame(schema, value, operand) === (op === 'eq');
    case 'oneOf':
      if (!Array.isArray(operand) && comparison.other === undefined) refuseCondition('oneOf needs a list');
      return Array.isArray(operand) && operand.some((choice) => isSame(schema, value, choice));
    case 'gt':
    case 'ge':
    case 'lt':
    case 'le':
      return isOrdered(op, value, operand, fold);
    case 'matches':
      return matcherOf(run, comparison)(value);
    case 'contains':
      if (areTexts) return (fold(value) as string).includes(fold(operand) as string);
      return someMember(run, schema, value, (position, member) => isSame(position, member, operand));
    case 'startsWith':
    case 'endsWith':
      return areTexts && (fold(value) as string)[op](fold(operand) as string);
    default:
      return refuseCondition('a condition has an unknown "op"');
  }
}

function peek(run: Run, path: string): Place | undefined {
  return locate(run, path, undefined, 'peek');
}

/** A selector such as `u.tags.length` type-checks, and taking it for absent would decide a guard in silence. */
function read(run: Run, path: string): Place | undefined {
  const place = peek(run, path);
  const owner = !place?.exists && path.endsWith(LENGTH) && peek(run, path.slice(0, -LENGTH.length))?.value;
  if (Array.isArray(owner) || typeof owner === 'string')
    refuseCondition(`no path leads to a length, as ${quote(path)} would: ask whether an index exists`);
  return place;
}

function operandOf(run: Run, { value, other }: Comparison<unknown>): unknown {
  if (other === undefined) return value;
  const place = read(run, other);
  // The copy leaves out what the other field hides, which this one's type might show.
  return isObject(place?.value) ? countedCopy(run, place.schema, place.value, READING) : place?.value;
}

/** Numbers and bigints are ordered among themselves, and so are strings, and Dates. Nothing else is. */
function isOrdered(op: string, value: unknown, operand: unknown, fold: (text: unknown) => unknown): boolean {
  const isDate = (side: unknown): boolean => tagOf(side) === 'Date';
  const sides = [value, operand];
  const [a, b] = sides.map(sides.some(isDate) ? reviveDate : fold) as number[];
  const [first, second] = [a, b].map((side) =>
    isDate(side) ? 'date' : (typeof side).replace('bigint', 'number'),
  );
  if (first !== second || !/number|string|date/.test(first)) return false;
  return op === 'gt' ? a > b : op === 'ge' ? a >= b : op === 'lt' ? a < b : a <= b;
}

function matcherOf(
  { options }: Run,
  { value: source, ignoreCase }: Comparison<unknown>,
): (text: unknown) => boolean {
  if (typeof source !== 'string') refuseCondition('matches needs a string');
  try {
    const pattern = options.regex?.(source, !!ignoreCase) ?? new RegExp(source, ignoreCase ? 'i' : '');
    return (text) => typeof text === 'string' && pattern.test(text);
  } catch {
    return refuseCondition("matches has a pattern that doesn't compile");
  }
}

/** Whether a visible element of an array, or member of a Set, passes a test. */
function someMember(
  run: Run,
  schema: Schema | undefined,
  value: unknown,
  passes: (position: Schema | undefined, member: unknown) => boolean,
): boolean {
  if (!Array.isArray(value) && tagOf(value) !== 'Set') return false;
  const form = formOf(schema, value) ?? {};
  const container = form.props && (form.kind?.container as Container | undefined);
  let index = -1;
  for (const member of settled(run, value) as unknown[]) {
    index++;
    const position = childOf(form, container?.nameOf?.(member, form) ?? index);
    if (position?.ignore) continue;
    spend(run, READING);
    if (passes(position, member)) return true;
  }
  return false;
}
