import { MAX_DEPTH } from '../limits.js';
import type { Condition, Operation, Patch } from '../types.js';
import { hasSource } from './operations.js';

/**
 * Describes a patch, one line for its guard and one for each operation: `replace /name: "Ann" -> "Bo"`.
 * Text is quoted and escaped, so that no value or path can break a line or pass for another.
 */
export function summary<T>({ guard, ops }: Patch<T>): string {
  const lines = ops.map(describeOperation);
  if (guard) lines.unshift(`guard ${describeCondition(guard)}`);
  return lines.map(escapeInvisible).join('\n');
}

/** Escapes line breaks, terminal controls and the marks that change the direction of text. */
export function escapeInvisible(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, (found) =>
    found.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
  );
}

function describeOperation(operation: Operation): string {
  const { op, path, value, old, from, keys, unless } = operation;
  let line = word(op);
  if (hasSource(operation)) line += ` ${word(from)} to`;
  if (op !== 'log') line += ` ${word(path)}`;
  for (const { by, is } of keys ?? []) if (by !== undefined) line += ` [${word(by)}=${show(is)}]`;

  const values = 'old' in operation ? [show(old)] : [];
  if (hasSource(operation)) line += values.map((text) => `, overwriting ${text}`).join('');
  else if (op !== 'remove') line += `: ${[...values, show(value)].join(' -> ')}`;
  else if (values.length) line += `: ${values}`;

  if (operation.if) line += ` if ${describeCondition(operation.if)}`;
  return unless ? `${line} unless ${describeCondition(unless)}` : line;
}

function describeCondition<T>(condition: Condition<T>): string {
  if ('conditions' in condition)
    return `${word(condition.op)}(${condition.conditions.map(describeCondition).join(', ')})`;
  const { op, path, value, other, ignoreCase } = condition;
  const operand = op === 'exists' ? '' : `, ${other === undefined ? show(value) : `field ${word(other)}`}`;
  return `${word(op)}(${word(path)}${operand}${ignoreCase ? ', ignoreCase' : ''})`;
}

/** A name or a path: bare where nothing in it could be taken for the line's own punctuation. */
function word(text: unknown): string {
  return typeof text === 'string' && /^[\w/~.$@-]+$/.test(text) ? text : show(text);
}

function show(value: unknown, parents = new Set<unknown>()): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || typeof value === 'symbol') return typeof value;
  if (typeof value !== 'object' || !value) return `${value}`;
  if (parents.has(value) || parents.size > MAX_DEPTH / 4) return '...';

  const tag = Object.prototype.toString.call(value).slice(8, -1);
  const showChild = (child: unknown): string => show(child, parents);
  parents.add(value);
  const text =
    tag === 'Object'
      ? `{${Object.entries(value)
          .map(([name, child]) => `${show(name)}: ${showChild(child)}`)
          .join(', ')}}`
      : tag === 'Array'
        ? `[${(value as unknown[]).map(showChild).join(', ')}]`
        : `${word(tag)}(${showChild(contentsOf(value, tag))})`;
  parents.delete(value);
  return text;
}

function contentsOf(value: object, tag: string): unknown {
  if (tag === 'Date') return (value as Date).toJSON();
  if (tag === 'ArrayBuffer') value = new Uint8Array(value as ArrayBuffer);
  return Symbol.iterator in value ? [...(value as Iterable<unknown>)] : `${value}`;
}
