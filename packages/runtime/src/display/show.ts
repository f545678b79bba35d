// Values as people read them.
import { MAX_DEPTH } from '../errors/limits.js';
import { StoredValue } from '../natures/stored.js';
import { isPlain } from '../values/fields.js';
import { registrationOf } from '../values/hooks.js';
import { jsonAtomOf } from '../values/json-atom.js';
import { classNameOf, tagOf } from '../values/tag.js';

/** Joins the parents of a value once a cycle has been found. */
const CYCLE = 'cycle';

/** How containers are shown. */
export interface Style {
  /** Puts the texts of a container's members between its brackets. */
  join(open: string, members: string[], close: string): string;
  fieldsOf(object: object): [string, unknown][];
}

const ONE_LINE: Style = {
  join: (open, members, close) => open + members.join(', ') + close,
  fieldsOf: (object) => Object.entries(object),
};

/** A value that is shown as it was spelt in a file. */
export class Spelt {
  declare readonly spelling: string;

  constructor(spelling: string) {
    this.spelling = spelling;
  }
}

/** A name or a path: bare where nothing in it could be taken for the line's own punctuation. */
export function word(text: unknown): string {
  return typeof text === 'string' && /^[\w/~.$@-]+$/.test(text) ? text : show(text);
}

/** A value in the manner of JSON, with the name of its kind around anything else. */
export function show(value: unknown, style = ONE_LINE): string {
  return spell(value, style, new Set(), 0);
}

function spell(value: unknown, style: Style, parents: Set<unknown>, depth: number): string {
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
  const text = showObject(value, style, (child) => spell(child, style, parents, depth + 1));
  if (!parents.has(CYCLE)) parents.delete(value);
  return text;
}

function showObject(value: object, { join, fieldsOf }: Style, showChild: (child: unknown) => string): string {
  if (value instanceof Spelt) return value.spelling;
  const tag = tagOf(value);
  const registration = registrationOf(value);
  if (registration?.encode) return `${word(registration.name)}(${showChild(registration.encode(value))})`;
  if (Array.isArray(value)) return join('[', value.map(showChild), ']');
  if (value instanceof StoredValue) return `${word(value.className)}(${showChild(value.data)})`;
  const atom = jsonAtomOf(value);
  const isCollection = !isPlain(value) && Symbol.iterator in value && 'size' in value;
  if (atom !== undefined || tag !== 'Object' || isCollection)
    return `${word(classNameOf(value))}(${showChild(atom ?? contentsOf(value, tag))})`;
  return join(
    '{',
    fieldsOf(value).map(([name, child]) => `${show(name)}: ${showChild(child)}`),
    '}',
  );
}

function contentsOf(value: object, tag: string): unknown {
  if (tag === 'Date') return (value as Date).toJSON();
  if (tag === 'ArrayBuffer') return [...new Uint8Array(value as ArrayBuffer)];
  if (tag === 'Error') return [(value as Error).name, (value as Error).message];
  return Symbol.iterator in value && (value as { size?: number }).size !== Infinity
    ? [...(value as Iterable<unknown>)]
    : `${value}`;
}
