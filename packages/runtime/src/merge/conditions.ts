import { defined } from '../algebra/operations.js';
import type { Condition, Operation } from '../patch/types.js';

/** A copy of an operation with each path in its conditions put through `change`. */
export function mapConditionPaths(operation: Operation, change: (path: string) => string): Operation {
  function map(condition: Condition<unknown>): Condition<unknown> {
    if ('conditions' in condition) return { ...condition, conditions: condition.conditions.map(map) };
    const { path, other } = condition;
    return { ...condition, path: change(path), ...(other !== undefined && { other: change(other) }) };
  }
  const { if: when, unless } = operation;
  return { ...operation, ...defined({ if: when && map(when), unless: unless && map(unless) }) };
}
