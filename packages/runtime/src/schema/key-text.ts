import { hasHooks, type Hooked, keySymbol } from '../values/hooks.js';
import { childOf, type Form, formOf, type Schema } from './schema.js';
import { isObject } from '../values/fields.js';
import { tagOf } from '../values/tag.js';

/** How many objects of one key are spelt out. It keeps the text of a cyclic or huge key short. */
const SPELT_OBJECTS = 64;

/**
 * The unescaped path segment for a Map's key or a Set's member. Equal values have the same text, which for JSON
 * values is their JSON with sorted keys. With a schema, it shows only what the schema sees.
 */
export function segmentOf(key: unknown, schema?: Schema): string {
  let budget = SPELT_OBJECTS;

  function spell(value: unknown, position: Schema | undefined): string {
    const atom = atomOf(value);
    if (typeof atom === 'string') return JSON.stringify(atom);
    if (!isObject(atom)) return typeof atom === 'function' ? 'function' : String(atom);
    const tag = tagOf(atom);
    if (budget-- <= 0 || hasHooks(atom)) return 'Object';
    const form = formOf(position, atom);
    if (Array.isArray(atom)) {
      return `[${Array.from(atom, (item, index) => spellChild(item, form, `${index}`) ?? null).map(String)}]`;
    }
    if (tag !== 'Object') return /^(RegExp|URL)$/.test(tag) ? JSON.stringify(`${atom as object}`) : tag;
    const members = Object.keys(atom)
      .sort()
      .flatMap((name) => {
        const text = atom[name] === undefined ? undefined : spellChild(atom[name], form, name);
        return text ? `${JSON.stringify(name)}:${text}` : [];
      });
    return `{${members}}`;
  }

  function spellChild(value: unknown, form: Form | undefined, name: string): string | undefined {
    const position = form && childOf(form, name);
    return form && (!position || position.ignore) ? undefined : spell(value, position);
  }

  const atom = atomOf(key);
  return typeof atom === 'string' ? atom : spell(atom, schema);
}

/** The primitive that stands for a Date or for an instance with a key hook. Any other value stands for itself. */
export function atomOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  return (
    (value as Hooked)[keySymbol]?.() ?? (tagOf(value) === 'Date' ? (value as object as Date).toJSON() : value)
  );
}
