// Random types with tags, values of them, and patches that shuffle their keyed elements and entries about.
import { patched } from 'deep';

const KEYS = ['a', 'b', 'c'];

/** What a patch writes into a property that only one variant has, so that it can be told from what was there. */
export const BROUGHT = 99;

const NUMBER = { kind: 'number' };

function randomFields(random, depth) {
  const fields = { count: { type: NUMBER } };
  if (random.below(4)) fields.price = { type: NUMBER, tag: 'readonly', isOptional: !random.below(4) };
  if (random.below(2)) fields.secret = { type: NUMBER, tag: 'ignore', isOptional: true };
  for (const name of depth ? ['p', 'q'].slice(random.below(2)) : []) {
    fields[name] = { type: randomType(random, depth - 1), isOptional: !random.below(3) };
  }
  return fields;
}

export function randomType(
  random,
  depth,
  kind = random.pick(['keyed', 'keyed', 'record', 'map', 'object', 'union']),
) {
  const fields = randomFields(random, depth);
  if (kind === 'object') return { kind, fields };
  if (kind === 'union') {
    const variant = (name, more) => ({
      kind: 'object',
      fields: { tag: { type: { kind: 'literal', name } }, ...fields, ...more },
    });
    return {
      kind,
      variants: { guest: variant('guest'), staff: variant('staff', { admin: { type: { kind: 'admin' } } }) },
    };
  }
  const key = kind === 'keyed' && { id: { type: { kind: 'key' }, tag: 'key' } };
  return { kind, element: { kind: 'object', fields: { ...key, ...fields } } };
}

export function sourceOf(type) {
  const { kind, element, fields } = type;
  if (kind === 'literal') return `'${type.name}'`;
  if (kind === 'union') return Object.values(type.variants).map(sourceOf).join(' | ');
  if (kind === 'keyed') return `Array<${sourceOf(element)}>`;
  if (element) return `${kind === 'map' ? 'Map' : 'Record'}<string, ${sourceOf(element)}>`;
  if (!fields) return kind === 'key' ? 'string' : 'number';
  const members = Object.entries(fields).map(
    ([name, field]) =>
      `${field.tag ? `/** @deep ${field.tag} */ ` : ''}${name}${field.isOptional ? '?' : ''}: ${sourceOf(field.type)};`,
  );
  return `{\n${members.join('\n')}\n}`;
}

/** `secret` gives the value of each ignored field. Without it, the value is one for a patch. */
export function randomValue(random, type, secret) {
  const inner = (child) => randomValue(random, child, secret);
  const keys = () => KEYS.filter(() => random.below(3));
  if (type.kind === 'number') return random.below(2);
  if (type.kind === 'admin') return secret ? 1 : BROUGHT;
  if (type.kind === 'key') return random.pick(KEYS);
  if (type.kind === 'literal') return type.name;
  if (type.kind === 'union') return inner(random.pick(Object.values(type.variants)));
  if (type.kind === 'keyed') return keys().map((id) => ({ ...inner(type.element), id }));
  if (type.element) {
    const entries = keys().map((key) => [key, inner(type.element)]);
    return type.kind === 'map' ? new Map(entries) : Object.fromEntries(entries);
  }
  const value = {};
  for (const [name, field] of Object.entries(type.fields)) {
    if (field.tag === 'ignore' && secret) value[name] = secret();
    else if (field.tag !== 'ignore' && (!field.isOptional || random.below(3)))
      value[name] = inner(field.type);
  }
  return value;
}

export const childAt = (value, name) => (value instanceof Map ? value.get(name) : value[name]);

/** Every slot that a patch could name: those that hold something, and those that could. */
function slotsOf(type, value, path) {
  if (value === undefined || !(type.element || type.fields || type.variants)) return [];
  const fields = type.variants?.staff.fields ?? type.fields;
  const names = fields ? Object.keys(fields) : type.kind === 'keyed' ? [...value.keys(), value.length] : KEYS;
  return names.flatMap((name) => {
    if (fields?.[name].tag === 'ignore') return [];
    const slot = {
      path: `${path}/${name}`,
      type: fields?.[name].type ?? type.element,
      value: childAt(value, name),
    };
    return [slot, ...slotsOf(slot.type, slot.value, slot.path)];
  });
}

function randomOperation(random, type, value, removed) {
  const all = slotsOf(type, value, '');
  const slots = all.filter((slot) => slot.type !== NUMBER || !random.below(8));
  const slot = random.below(30) ? random.pick(slots) : undefined;
  const { path, type: expected, value: current } = slot ?? { path: '', type, value };
  const source = random.pick(all.filter((other) => other.type === expected && other.value !== undefined));
  const earlier = random.pick(removed.filter((other) => other.type === expected));
  const choice = random.below(10);
  if (expected.kind === 'literal')
    return { op: 'replace', path, value: current === 'staff' ? 'guest' : 'staff' };
  if (current !== undefined && slot) removed.push(slot);
  if (choice === 9 && typeof current !== 'object') return { op: 'test', path, value: current };
  if (choice < 3 && current !== undefined && slot) return { op: 'remove', path };
  if (choice < 5 && source) return { op: random.pick(['move', 'move', 'copy']), from: source.path, path };
  const written = earlier && random.below(2) ? earlier.value : randomValue(random, expected);
  return {
    op: current === undefined || random.below(2) ? 'add' : 'replace',
    path,
    value: structuredClone(written),
  };
}

/** Several operations that can be carried out on `value` if its type and tags are left aside. */
export function randomPatch(random, type, value) {
  const ops = [];
  const removed = [];
  for (let count = 1 + random.below(5); count > 0; count--) {
    const operation = randomOperation(random, type, value, removed);
    try {
      value = patched(value, { ops: [operation] });
      ops.push(operation);
    } catch {
      // A move may shift its own target away, or go into itself.
    }
  }
  return { ops };
}
