import { hasHooks, type Hooked, keySymbol } from '../values/hooks.js';
import { childOf, type Form, formOf, type Schema } from './schema.js';
import { atomOf } from '../values/atom.js';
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
    const atom = textOrSelf(value, position);
    if (typeof atom === 'string') return JSON.stringify(atom);
    if (!isObject(atom)) return typeof atom === 'function' ? 'function' : String(atom);
    const tag = tagOf(atom);
    const form = formOf(position, atom);
    const nature = form?.natureOf?.(atom);
    if (budget-- <= 0 || hasHooks(atom) || nature?.same) return 'Object';
    if (Array.isArray(atom)) return spellArray(atom, form, !!position?.unordered);
    if (tag !== 'Object' && !nature)
      return /^(RegExp|URL)$/.test(tag) ? JSON.stringify(`${atom as object}`) : tag;
    const members = (nature?.fields?.names(atom) ?? Object.keys(atom)).sort().flatMap((name) => {
      const item = nature?.fields ? nature.fields.read(atom, name) : atom[name];
      const text = item === undefined ? undefined : spellChild(item, form, name);
      return text ? `${JSON.stringify(name)}:${text}` : [];
    });
    return `{${members}}`;
  }

  function spellArray(items: unknown[], form: Form | undefined, isUnordered: boolean): string {
    // What the budget leaves out must not depend on an order that doesn't count.
    const before = budget;
    const texts = Array.from(items, (item, index) => {
      if (isUnordered) budget = Math.floor(before / items.length);
      return spellChild(item, form, `${index}`) ?? 'null';
    });
    if (isUnordered) budget = 0;
    return `[${isUnordered ? texts.sort() : texts}]`;
  }

  function spellChild(value: unknown, form: Form | undefined, name: string): string | undefined {
    const position = form && childOf(form, name);
    return form && (!position || position.ignore) ? undefined : spell(value, position);
  }

  const atom = textOrSelf(key, schema);
  return typeof atom === 'string' ? atom : spell(atom, schema);
}

/** The text of a Date, of a value object, or of an instance with a key hook. Any other value stands for itself. */
function textOrSelf(value: unknown, schema: Schema | undefined): unknown {
  if (!isObject(value)) return value;
  if ((value as Hooked)[keySymbol] || tagOf(value) === 'Date') return atomOf(value) ?? value;
  return (!hasHooks(value) && formOf(schema, value)?.natureOf?.(value)?.key?.(value)) || value;
}
