// The guards hold on what a patch does in the end, by whatever operations. The judge here shares no code with them.
import { ApplyError } from 'deep';
import { describe, expect, test } from 'vitest';
import { randomSource, times } from '../../bench/workloads/support.js';
import { compile } from '../support/compile.js';
import { BROUGHT, childAt, randomPatch, randomType, randomValue, sourceOf } from './tagged-types.js';

const SEED = Number(process.env.PROOF_SEED ?? 1);
const PATCHES = Number(process.env.PROOF_RUNS ?? 150);

const types = times(16, (index) => randomType(randomSource(SEED * 100 + index), 1 + (index % 2), 'object'));
const { models, carts, accounts, flips, events } = compile(`
  import deep from 'deep/macro';
  export const models = [${types.map((type) => `deep.model<${sourceOf(type)}>()`)}];
  interface Item { /** @deep key */ id: string; /** @deep readonly */ price: number; /** @deep ignore */ cost?: number }
  export const carts = deep.model<{ items: Item[]; saved: Record<string, Item[]> }>();
  type Account = { kind: 'guest'; name: string } | { kind: 'staff'; name: string; admin: boolean };
  export const accounts = deep.model<{ all: Account[] }>();
  type Wide<K> = { k: K; /** @deep readonly */ id: string; [name: string]: string };
  export const flips = deep.model<Wide<'a'> | Wide<'b'>>();
  export const events = deep.model<{ at: Date; size: 1 | 2; count: number; seen: Set<string> }>();
`);

/** The pairs of values that stand under one name or key before and after. */
function counterparts(type, before, after) {
  if (type.kind !== 'keyed') return ['a', 'b', 'c'].map((key) => [childAt(before, key), childAt(after, key)]);
  return after.map((element) => {
    const first = after.find(({ id }) => id === element.id);
    return [
      before.find(({ id }) => id === element.id),
      element,
      after.findLast(({ id }) => id === element.id) !== first,
    ];
  });
}

/** The paths of the readonly and ignored fields that differ. Of elements with one key, only one has the ignored ones. */
function breaches(type, before, after, isTwin, path = '') {
  if (before === undefined || after === undefined) return [];
  if (type.element) {
    return counterparts(type, before, after).flatMap(([old, next, hasTwin]) =>
      breaches(type.element, old, next, isTwin || hasTwin, `${path}/*`),
    );
  }
  return Object.entries((type.variants?.guest ?? type).fields ?? {}).flatMap(([name, field]) => {
    const isHeld = field.tag === 'readonly' || (field.tag === 'ignore' && !isTwin);
    if (isHeld) return before[name] === after[name] ? [] : `${path}/${name}`;
    return breaches(field.type, before[name], after[name], isTwin, `${path}/${name}`);
  });
}

function hasBroughtLeftover(value) {
  if (typeof value !== 'object') return false;
  const children = value instanceof Map ? [...value.values()] : Object.values(value);
  return (value.tag === 'guest' && value.admin === BROUGHT) || children.some(hasBroughtLeftover);
}

function outcomeOf(routine, value, patch, options) {
  try {
    return { result: routine(value, patch, options) };
  } catch (error) {
    if (!(error instanceof ApplyError)) throw error;
    return { errors: error.errors };
  }
}

const codesOf = (errors = []) => new Set(errors.map(({ code }) => code));
const text = (value) => JSON.stringify(value, (_name, part) => (part instanceof Map ? [...part] : part));

test('random patches change no readonly or ignored field, and learn nothing of the ignored ones', () => {
  const counts = { accepted: 0, readonly: 0 };
  for (const [index, type] of types.entries()) {
    const model = models[index];
    for (let run = 0; run < PATCHES; run++) {
      const seed = (SEED * 100 + index) * 100_000 + run;
      const create = (secret) => randomValue(randomSource(seed), type, () => secret++);
      const before = create(1000);
      const patch = randomPatch(randomSource(-seed), type, model.clone(before));
      const context = `${text(before)}\n${text(patch.ops)}`;
      const { result, errors } = outcomeOf(model.patched, before, patch);
      expect(text(before), context).toBe(text(create(1000)));

      // `resolve` sends every operation the general way.
      for (const options of [undefined, { resolve() {} }]) {
        const target = create(1000);
        const inPlace = outcomeOf(model.apply, target, patch, options);
        expect([inPlace.result, codesOf(inPlace.errors)], context).toEqual([result, codesOf(errors)]);
        if (errors) expect(text(target), context).toBe(text(before));
      }
      const other = outcomeOf(model.patched, create(5000), patch);
      expect(other.errors, context).toEqual(errors);
      counts.readonly += errors?.some(({ code }) => code === 'READONLY') ? 1 : 0;
      if (errors) continue;
      counts.accepted++;
      expect(breaches(type, before, result), context).toEqual([]);
      expect(hasBroughtLeftover(result), context).toBe(false);
      expect(model.equal(result, other.result), context).toBe(true);
    }
  }
  expect(counts.accepted).toBeGreaterThan(types.length * PATCHES * 0.25);
  expect(counts.readonly).toBeGreaterThan(types.length * PATCHES * 0.1);
});

const add = (path, value) => ({ op: 'add', path, value });
const set = (path, value) => ({ op: 'replace', path, value });
const remove = (path) => ({ op: 'remove', path });
const move = (from, path) => ({ op: 'move', from, path });

describe.each(['apply', 'patched'])('%s', (routine) => {
  const cart = () => ({
    items: [
      { id: 'a', price: 100, cost: 7 },
      { id: 'b', price: 1, cost: 8 },
    ],
    saved: {},
  });
  const routes = (price) => {
    const item = { id: 'a', price };
    return Object.entries({
      'remove, then add': [remove('/items/0'), add('/items/0', item)],
      'add, then remove': [add('/items/1', item), remove('/items/0')],
      'empty, then add': [set('/items', []), add('/items/0', item)],
      'remove, then replace all': [remove('/items/0'), set('/items', [item])],
      'remove, then replace the root': [remove('/items/0'), set('', { items: [item], saved: {} })],
      'add under another key, and rename': [
        remove('/items/0'),
        add('/items/0', { id: 't', price }),
        set('/items/0/id', 'a'),
      ],
      'rename away, then add': [set('/items/0/id', 't'), add('/items/0', item)],
      'move away, then add': [add('/saved/x', []), move('/items/0', '/saved/x/0'), add('/items/0', item)],
      'add elsewhere, and move in': [
        add('/saved/x', [item]),
        remove('/items/0'),
        move('/saved/x/0', '/items/0'),
      ],
      'pass through another price': [
        remove('/items/0'),
        add('/items/0', { id: 'a', price: 5 }),
        remove('/items/0'),
        add('/items/0', item),
      ],
    });
  };

  test.each(routes(0))("a keyed element's readonly field can't change: %s", (_name, ops) => {
    const target = cart();
    expect(() => carts[routine](target, { ops })).toThrow('"price", which is readonly');
    expect(target).toStrictEqual(cart());
  });

  test.each(routes(100))('and where it stays, the ignored field stays with the key: %s', (_name, ops) => {
    expect(carts[routine](cart(), { ops }).items[0]).toEqual({ id: 'a', price: 100, cost: 7 });
  });

  test.each([
    ['swapping keys', [set('/items/0/id', 'b'), set('/items/1/id', 'a')]],
    ['a second element', [add('/items/-', { id: 'a', price: 0 })]],
    [
      'a second element in a new array',
      [
        set('/items', [
          { id: 'a', price: 100 },
          { id: 'a', price: 0 },
        ]),
      ],
    ],
    ['two new elements', [add('/items/-', { id: 'c', price: 1 }), add('/items/-', { id: 'c', price: 2 })]],
  ])('one key has one price: %s', (_name, ops) => {
    expect(() => carts[routine](cart(), { ops })).toThrow('readonly');
  });

  test('what a patch has itself brought has no readonly value to keep', () => {
    const ops = [
      add('/saved/x', [{ id: 'n', price: 1 }]),
      add('/saved/y', [{ id: 'n', price: 2 }]),
      remove('/saved/x/0'),
      move('/saved/y/0', '/saved/x/0'),
    ];
    expect(carts[routine](cart(), { ops }).saved).toEqual({ x: [{ id: 'n', price: 2 }], y: [] });
  });

  test('a variant keeps what it had, and nothing that the patch brought', () => {
    const staff = () => ({ kind: 'staff', name: 'x', admin: false });
    const run = (...ops) => accounts[routine]({ all: [staff()] }, { ops });
    const demote = set('/all/0/kind', 'guest');
    expect(run(demote, set('/all/0/name', 'y')).all[0]).toEqual({ kind: 'guest', name: 'y', admin: false });
    for (const first of [
      set('/all/0/admin', true),
      set('/all/0', staff()),
      set('/all', [staff()]),
      add('/all/0', staff()),
    ]) {
      expect(() => run(first, demote)).toThrow('"/admin" is not in the type');
      expect(run(first, demote, remove('/all/0/admin')).all[0]).toEqual({ kind: 'guest', name: 'x' });
    }
  });

  test("changing a discriminant doesn't read the whole object each time", () => {
    let reads = 0;
    const fields = Object.fromEntries(times(500, (index) => [`k${index}`, 'x']));
    const target = new Proxy(
      { k: 'a', id: '1', ...fields },
      { ownKeys: (object) => (reads++, Reflect.ownKeys(object)) },
    );
    const ops = times(501, (index) => set('/k', index % 2 ? 'a' : 'b'));
    expect(flips[routine](target, { ops }).k).toBe('b');
    expect(reads).toBeLessThan(20);
  });

  test.each([
    ['/count', '5', 'must be number, but got string'],
    ['/count', [5], 'must be number, but got array'],
    ['/size', 3, 'must be 1 | 2, but got another number'],
    ['/at', '2026-01-02 03:04', 'must be Date, but got string; write it in ISO form with its zone'],
    ['/seen', ['a'], 'must be Set, but got array; JSON loses it, but stringifyPatch keeps it'],
  ])('a refusal at %s says what was expected and what came', (path, value, message) => {
    const event = { at: new Date(0), size: 1, count: 0, seen: new Set() };
    expect(() => events[routine](event, { ops: [set(path, value)] })).toThrow(message);
  });
});
