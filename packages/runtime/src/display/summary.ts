import { escapeInvisible } from '../errors/escape.js';
import { MAX_DEPTH } from '../errors/limits.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Comparison, Condition, Operation, Patch, SegmentKey, TextEdit } from '../patch/types.js';
import { segmentOf } from '../schema/key-text.js';
import { hasSource } from '../algebra/operations.js';
import { show, word } from './show.js';

/**
 * Describes a patch, one line for its guard and one for each operation: `replace /name: "Ann" -> "Bo"`.
 * Text is quoted and escaped, so that no value or path can break a line or pass for another.
 */
export function summary<T>({ guard, ops }: Patch<T>): string {
  const lines = ops.map(describeOperation);
  if (guard) lines.unshift(`guard ${describeCondition(guard)}`);
  return lines.map(escapeInvisible).join('\n');
}

function describeOperation(operation: Operation): string {
  const { op, path, from, keys, fromKeys, unless } = operation;
  let line = word(op);
  if (hasSource(operation)) line += ` ${describePlace(from, fromKeys)} to`;
  if (op !== 'log') line += ` ${describePlace(path, keys)}`;
  line += describeValues(operation);
  if (operation.if) line += ` if ${describeCondition(operation.if)}`;
  if (unless) line += ` unless ${describeCondition(unless)}`;
  return line;
}

/** A path, and its keys wherever they say more than it does. */
function describePlace(path: string | undefined, keys: SegmentKey[] = []): string {
  const segments = keys.length ? `${path}`.split('/') : [];
  const names = keys.map(({ at, by, is }) => {
    if (by !== undefined) {
      const parts = [by].flat();
      // The value of a key of several parts is spelt as a list already.
      const isList = parts.length > 1 && /^\[.*\]$/.test(is as string);
      return ` [${parts.map(word).join()}=${isList ? is : show(is)}]`;
    }
    return escapeSegment(segmentOf(is)) === segments[at + 1] ? '' : ` [${show(is)}]`;
  });
  return word(path) + names.join('');
}

function describeValues(operation: Operation): string {
  if (operation.op === 'text') return `: ${describeEdits(operation.edits ?? [])}`;
  const old = 'old' in operation ? show(operation.old) : '';
  if (hasSource(operation)) return old && `, overwriting ${old}`;
  if (operation.op === 'remove') return old && `: ${old}`;
  return `: ${old && `${old} -> `}${show(operation.value)}`;
}

/** Each change in its context: `... "the " ["brown" -> "red"] " fox" ...`. */
function describeEdits(edits: TextEdit[]): string {
  const describe = (edit: TextEdit): string => {
    if (typeof edit === 'number') return '...';
    return typeof edit === 'string' ? show(edit) : `[${show(edit[0])} -> ${show(edit[1])}]`;
  };
  return edits.filter(Boolean).map(describe).join(' ');
}

function describeCondition<T>(condition: Condition<T>, depth = 0): string {
  if (depth > MAX_DEPTH / 4) return '...';
  const { op } = condition;
  if (op === 'and' || op === 'or' || op === 'not') {
    return `${op}(${condition.conditions.map((inner) => describeCondition(inner, depth + 1)).join(', ')})`;
  }
  const { path, value, other, ignoreCase } = condition as Comparison<T>;
  const parts = [word(path)];
  if (op !== 'exists') parts.push(other === undefined ? show(value) : `field ${word(other)}`);
  if (ignoreCase) parts.push('ignoreCase');
  return `${word(op)}(${parts.join(', ')})`;
}
