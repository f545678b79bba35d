import { DeepError } from '../../../runtime/src/index.js';
import { formatPointer, type Fields, segmentOf } from '../../../runtime/src/for-crdt.js';
import { errorAt } from '../errors/errors.js';
import { childOf, type Form, formOf, isTuple, type Schema, withoutIgnored } from './forms.js';
import { Convergent } from '../types/convergent.js';
import { nameOf, sortNames } from '../content/canonical.js';
import {
  type Content,
  type ContentRecord,
  ignoredFields,
  isPlainObject,
  isPrimitive,
  MAX_NESTING,
  tooDeep,
} from '../content/content.js';
import { wholeContent } from '../content/whole.js';

/**
 * Turns a user's value into content, sharing nothing with it but ignored fields.
 * `locate` gives the value's path, for an error. `by` names its key, if it is an element of a keyed array.
 */
export function toContent(
  root: unknown,
  rootSchema: Schema | undefined,
  locate: () => string,
  rootBy?: string,
): Content {
  const trail: (string | number)[] = [];
  const here = (): string => locate() + formatPointer(trail);

  function convert(value: unknown, schema: Schema | undefined, by?: string): Content {
    if (isPrimitive(value)) return wholeContent(value);
    if (trail.length > MAX_NESTING) throw tooDeep();
    if (schema?.atomic) return whole(value, schema);
    if (value instanceof Convergent) return value.toContent();
    const form = formOf(schema, value);
    if (isPlainObject(value)) return object(value, form, by);
    const prototype: unknown = value && Object.getPrototypeOf(value);
    if (Array.isArray(value)) return array(value, form);
    if (prototype === Map.prototype) return map(value as Map<unknown, unknown>, form);
    if (prototype !== Set.prototype) return whole(value, schema);
    const names = new Set(Array.from(value as Set<unknown>, (member) => located(here, () => nameOf(member))));
    return Object.freeze(['set', Object.freeze(sortNames(names))] as const);
  }

  function below(segment: string | number, value: unknown, schema: Schema | undefined, by?: string): Content {
    trail.push(segment);
    const content = convert(value, schema, by);
    trail.pop();
    return content;
  }

  function whole(value: unknown, schema: Schema | undefined): Content {
    return located(here, () => wholeContent(withoutIgnored(value, schema)));
  }

  function object(value: Fields, form: Form | undefined, by: string | undefined): ContentRecord {
    const record: Record<string, Content> = {};
    let ignored: Map<string, unknown> | undefined;
    for (const name of Reflect.ownKeys(value)) {
      const field = value[name];
      if (field === undefined || !Object.prototype.propertyIsEnumerable.call(value, name)) continue;
      checkFieldName(name, here);
      const schema = childOf(form, name);
      if (schema?.ignore) (ignored ??= new Map()).set(name, field);
      else record[name] = name === by ? whole(field, undefined) : below(name, field, schema);
    }
    if (ignored) ignoredFields.set(record, ignored);
    return Object.freeze(record);
  }

  function array(value: unknown[], form: Form | undefined): Content {
    const by = keyOfForm(form, here);
    const names = new Set<string>();
    const elements = Array.from(value, (element, index) => {
      if (by !== undefined) {
        const locateElement = (): string => `${here()}/${index}`;
        const name = keyNameOf(element, by, locateElement);
        if (names.has(name)) throw duplicateKey(locateElement(), by, name);
        names.add(name);
      }
      return below(index, element, childOf(form, index, value.length), by);
    });
    Object.freeze(elements);
    if (isTuple(form)) return Object.freeze(['tuple', elements] as const);
    return Object.freeze(
      by === undefined ? (['list', elements] as const) : (['list', elements, by] as const),
    );
  }

  function map(value: Map<unknown, unknown>, form: Form | undefined): Content {
    const entries: Record<string, Content> = {};
    for (const [key, item] of value) {
      const name = located(here, () => nameOf(key));
      const segment = segmentOf(key);
      if (name in entries) throw duplicateKey(here(), 'key', name);
      entries[name] = below(segment, item, childOf(form, segment));
    }
    return Object.freeze(['map', Object.freeze(entries)] as const);
  }

  return convert(root, rootSchema, rootBy);
}

/** The property that identifies an array's elements. */
export function keyOfForm(form: Form | undefined, locate: () => string): string | undefined {
  const key = form?.key;
  if (typeof key !== 'object') return key;
  if (key.length === 1 && key[0][0] !== '/') return key[0];
  throw errorAt(
    'UNSUPPORTED_VALUE',
    locate(),
    `is keyed by ${key.join(' and ')}, and a replica's key is one property of the element`,
  );
}

/** The name of an element of a keyed array. */
export function keyNameOf(element: unknown, by: string, locate: () => string): string {
  const key = (element as Fields | undefined)?.[by];
  if (key === undefined) throw errorAt('MISSING_KEY', locate(), `has no "${by}", the key of its array`);
  return located(locate, () => nameOf(key));
}

export function duplicateKey(path: string, by: string, name: string): DeepError {
  return errorAt('DUPLICATE_KEY', path, `repeats the ${by} ${name}`);
}

export function checkFieldName(name: string | symbol, locate: () => string): asserts name is string {
  if (typeof name === 'string' && name !== '__proto__') return;
  throw errorAt('UNSUPPORTED_VALUE', locate(), `can't have a property named ${String(name)} in a replica`);
}

/** The encoder starts a message with a path inside the value that it was given. This completes that path. */
function located<T>(locate: () => string, encode: () => T): T {
  try {
    return encode();
  } catch (error) {
    if (!(error instanceof DeepError && error.message.startsWith('"'))) throw error;
    throw new DeepError(error.code, JSON.stringify(locate()).slice(0, -1) + error.message.slice(1));
  }
}
