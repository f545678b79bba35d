import { escapeInvisible } from '../errors/escape.js';
import { registrationOf } from '../values/hooks.js';
import { MAX_DEPTH } from '../errors/limits.js';
import { escapeSegment } from '../patch/pointer.js';
import type { Comparison, Condition, Operation, Patch, SegmentKey } from '../patch/types.js';
import { segmentOf } from '../schema/key-text.js';
import { tagOf } from '../values/tag.js';
import { hasSource } from '../algebra/operations.js';

/** Joins the parents of a value once a cycle has been found. */
const CYCLE = 'cycle';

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
    if (by !== undefined) return ` [${word(by)}=${show(is)}]`;
    return escapeSegment(segmentOf(is)) === segments[at + 1] ? '' : ` [${show(is)}]`;
  });
  return word(path) + names.join('');
}

function describeValues(operation: Operation): string {
  const old = 'old' in operation ? show(operation.old) : '';
  if (hasSource(operation)) return old && `, overwriting ${old}`;
  if (operation.op === 'remove') return old && `: ${old}`;
  return `: ${old && `${old} -> `}${show(operation.value)}`;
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

/** A name or a path: bare where nothing in it could be taken for the line's own punctuation. */
function word(text: unknown): string {
  return typeof text === 'string' && /^[\w/~.$@-]+$/.test(text) ? text : show(text);
}

function show(value: unknown, parents = new Set<unknown>(), depth = 0): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function' || typeof value === 'symbol') return typeof value;
  if (typeof value !== 'object' || !value) return `${value}`;
  if (parents.has(value)) {
    // From the first cycle on, an object is shown only once: a graph can have very many ways through it.
    parents.add(CYCLE);
    return '...';
  }
  if (depth > MAX_DEPTH / 4) return '...';

  parents.add(value);
  const text = showObject(value, (child) => show(child, parents, depth + 1));
  if (!parents.has(CYCLE)) parents.delete(value);
  return text;
}

function showObject(value: object, showChild: (child: unknown) => string): string {
  const tag = tagOf(value);
  const registration = registrationOf(value);
  if (registration?.encode) return `${word(registration.name)}(${showChild(registration.encode(value))})`;
  if (Array.isArray(value)) return `[${value.map(showChild).join(', ')}]`;
  if (tag !== 'Object') return `${word(tag)}(${showChild(contentsOf(value, tag))})`;
  const members = Object.entries(value).map(([name, child]) => `${show(name)}: ${showChild(child)}`);
  return `{${members.join(', ')}}`;
}

function contentsOf(value: object, tag: string): unknown {
  if (tag === 'Date') return (value as Date).toJSON();
  if (tag === 'ArrayBuffer') return [...new Uint8Array(value as ArrayBuffer)];
  if (tag === 'Error') return [(value as Error).name, (value as Error).message];
  return Symbol.iterator in value ? [...(value as Iterable<unknown>)] : `${value}`;
}
