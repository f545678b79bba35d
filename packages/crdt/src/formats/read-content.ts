import { isName } from '../content/canonical.js';
import {
  type Content,
  type ContentRecord,
  isGone,
  isPlainObject,
  isPrimitive,
  isWhole,
  MAX_NESTING,
  type Tagged,
  tooDeep,
} from '../content/content.js';
import { badDelta } from '../errors/errors.js';
import { MAX_DEPTH } from '../../../runtime/src/for-crdt.js';
import { isCount } from '../time/clock.js';
import { hasLoneSurrogate } from '../content/surrogates.js';

/** More nodes or characters than a value can have had. */
const MAX_HOLE = 2 ** 32;

/** Checks content that may come from anyone, and gives a frozen copy. */
export function readContent(data: unknown, depth = 0): Content {
  if (isPrimitive(data)) return data === 0 ? 0 : data;
  if (depth > MAX_NESTING) throw tooDeep();
  if (!Array.isArray(data)) return readRecord(data, depth, (name) => name !== '__proto__');
  const tagged = readTagged(data, depth);
  if (tagged?.length !== data.length) throw badDelta('it holds a value of no known form');
  return Object.freeze(tagged);
}

function readTagged([tag, body, by]: unknown[], depth: number): Tagged | undefined {
  switch (tag) {
    case 'value':
      return [tag, readJSON(body, 0)];
    case 'list':
    case 'tuple': {
      if (!Array.isArray(body)) return undefined;
      const elements = Object.freeze(Array.from(body, (element) => readContent(element, depth + 1)));
      return tag === 'list' && typeof by === 'string' ? [tag, elements, by] : [tag, elements];
    }
    case 'map':
      return [tag, readRecord(body, depth, isName)];
    case 'lwwmap': {
      const entries = readRecord(body, depth, isName);
      return Object.values(entries).every(isRegisterValue) ? [tag, entries] : undefined;
    }
    case 'lww': {
      const value = readContent(body, depth + 1);
      return isRegisterValue(value) ? [tag, value] : undefined;
    }
    case 'set':
    case 'orset':
      return Array.isArray(body) && Array.from(body).every(isName)
        ? [tag, Object.freeze([...body])]
        : undefined;
    case 'text':
      if (Array.isArray(body))
        return Array.from(body).every(isStretch) ? [tag, Object.freeze([...body])] : undefined;
      return typeof body === 'string' && !hasLoneSurrogate(body) ? [tag, body] : undefined;
    case 'gone':
      if (!isCount(body) || body > MAX_HOLE) return undefined;
      if (isPlainObject(by)) return [tag, body, readContent(by, depth + 1) as ContentRecord];
      return isName(by) ? [tag, body, by as string] : [tag, body];
    default:
      return tag === 'counter' && Number.isInteger(body) ? [tag, body as number] : undefined;
  }
}

function isRegisterValue(content: Content): boolean {
  return isWhole(content) || (isGone(content) && content[1] === 0);
}

function isStretch(stretch: unknown): boolean {
  if (typeof stretch === 'string') return stretch !== '' && !hasLoneSurrogate(stretch);
  return isCount(stretch) && stretch > 0 && stretch <= MAX_HOLE;
}

function readRecord(data: unknown, depth: number, allows: (name: string) => boolean): ContentRecord {
  if (!isPlainObject(data)) throw badDelta('it holds a value that is no JSON');
  const record: Record<string, Content> = {};
  for (const name of Object.keys(data)) {
    if (!allows(name)) throw badDelta(`it holds an entry named ${JSON.stringify(name)}`);
    record[name] = readContent(data[name], depth + 1);
  }
  return Object.freeze(record);
}

/** A frozen copy of JSON data. */
function readJSON(data: unknown, depth: number): unknown {
  if (isPrimitive(data)) return data;
  if (depth > MAX_DEPTH) throw tooDeep();
  if (Array.isArray(data)) return Object.freeze(Array.from(data, (item) => readJSON(item, depth + 1)));
  if (!isPlainObject(data)) throw badDelta('it holds a value that is no JSON');
  const entries = Object.entries(data).map(([name, item]) => [name, readJSON(item, depth + 1)]);
  return Object.freeze(Object.fromEntries(entries));
}
