// Values as people read them.
import { fieldIn, isWhole, namesIn } from '../dynamic/inspect.js';
import { MAX_DEPTH } from '../errors/limits.js';
import { StoredValue } from '../natures/stored.js';
import { atomOf } from '../values/atom.js';
import { registrationOf } from '../values/hooks.js';
import { classNameOf, tagOf } from '../values/tag.js';

/** Joins the parents of a value once a cycle has been found. */
const CYCLE = 'cycle';

/** How long a container may be and still stay on one line. */
const WIDTH = 72;

/** Puts the texts of a container's members between its brackets. */
type Join = (open: string, members: string[], close: string) => string;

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
export function show(value: unknown): string {
  return spell(value, inOneLine, new Set(), 0);
}

/** The same, with the members of a long container each on a line. */
export function showLines(value: unknown): string {
  return spell(value, inLines, new Set(), 0);
}

function inOneLine(open: string, members: string[], close: string): string {
  return open + members.join(', ') + close;
}

function inLines(open: string, members: string[], close: string): string {
  const line = inOneLine(open, members, close);
  if (line.length <= WIDTH && !line.includes('\n')) return line;
  return `${open}${`\n${members.join(',\n')}`.replaceAll('\n', '\n  ')}\n${close}`;
}

function spell(value: unknown, join: Join, parents: Set<unknown>, depth: number): string {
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
  const text = showObject(value, join, (child) => spell(child, join, parents, depth + 1));
  if (!parents.has(CYCLE)) parents.delete(value);
  return text;
}

function showObject(value: object, join: Join, showChild: (child: unknown) => string): string {
  if (value instanceof Spelt) return value.spelling;
  const tag = tagOf(value);
  const registration = registrationOf(value);
  if (registration?.encode) return `${word(registration.name)}(${showChild(registration.encode(value))})`;
  if (Array.isArray(value)) return join('[', value.map(showChild), ']');
  const atom = isWhole(value) ? wholeOf(value) : value;
  if (atom !== value)
    return `${word(value instanceof StoredValue ? value.className : classNameOf(value))}(${showChild(atom)})`;
  if (tag !== 'Object') return `${word(tag)}(${showChild(contentsOf(value, tag))})`;
  const members = namesIn(value).map((name) => `${JSON.stringify(name)}: ${showChild(fieldIn(value, name))}`);
  return join('{', members, '}');
}

/** What a value object stands for, or the object itself if it doesn't say. */
function wholeOf(value: object): unknown {
  const isCollection = Symbol.iterator in value && Number.isFinite((value as { size?: number }).size);
  return isCollection ? [...(value as Iterable<unknown>)] : atomOf(value);
}

function contentsOf(value: object, tag: string): unknown {
  if (tag === 'Date') return (value as Date).toJSON();
  if (tag === 'ArrayBuffer') return [...new Uint8Array(value as ArrayBuffer)];
  if (tag === 'Error') return [(value as Error).name, (value as Error).message];
  return Symbol.iterator in value ? [...(value as Iterable<unknown>)] : `${value}`;
}
