// Conditions as JSON Predicates, in the dialect of the Go library brunoga/deep.
import { MAX_CONDITION_DEPTH } from '../errors/limits.js';
import { defined } from '../algebra/operations.js';
import type { Condition } from '../patch/types.js';
import { isDataObject, type Fail } from './check.js';

/** The predicate for each condition whose name differs. */
const PREDICATES: Record<string, string> = {
  eq: 'test',
  gt: 'more',
  ge: 'more-or-equal',
  lt: 'less',
  le: 'less-or-equal',
  oneOf: 'in',
  exists: 'defined',
  isType: 'type',
  startsWith: 'starts',
  endsWith: 'ends',
};

/** The predicate that means the same as `condition`. */
export function toPredicate<T>(condition: Condition<T>, fail: Fail): object {
  if ('conditions' in condition) {
    return { op: condition.op, apply: condition.conditions.map((inner) => toPredicate(inner, fail)) };
  }
  const { op, path, value, other, ignoreCase } = condition;
  if (op === 'ne') return { op: 'not', apply: [toPredicate({ ...condition, op: 'eq' }, fail)] };
  if (op === 'contains' && Array.isArray(value))
    fail('contains with an array would mean oneOf', 'UNSUPPORTED_VALUE');
  const name = op === 'oneOf' && value ? 'contains' : (PREDICATES[op] ?? op);
  return defined({ op: name, path, value: op === 'exists' ? null : value, other, ignore_case: ignoreCase });
}

/** The condition that a predicate stands for. What is malformed is passed on, for `checkCondition` to name. */
export function fromPredicate(predicate: unknown, depth = 0): unknown {
  if (!isDataObject(predicate) || depth > MAX_CONDITION_DEPTH) return predicate;
  const { op, path, value, other, apply, ignore_case: ignoreCase } = predicate;
  if (op === 'and' || op === 'or' || op === 'not') {
    // In the JSON Predicate draft, a path here would be a prefix of the paths inside.
    const isUnderstood = Array.isArray(apply) && (!path || path === '/');
    return { op, conditions: isUnderstood && apply.map((inner) => fromPredicate(inner, depth + 1)) };
  }
  if (op === 'defined') return { op: 'exists', path };
  if (op === 'undefined') return { op: 'not', conditions: [{ op: 'exists', path }] };
  const renamed = Object.keys(PREDICATES).find((name) => PREDICATES[name] === op);
  const name = op === 'contains' && Array.isArray(value) ? 'oneOf' : (renamed ?? op);
  return defined({ op: name, path, value, other, ignoreCase });
}
