// Random patches, made of the type's own paths and parts, against the three promises: an ignored field is neither
// seen nor written, a readonly one stays, and a result fits its type.
import { ApplyError, model, parsePatch, stringifyPatch, summary } from 'deep';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compile } from '../support/compile.js';
import { refusal } from './engines.js';
import { patchOf } from './helpers.js';

const settings = { seed: Number(process.env.SEED ?? 4), numRuns: Number(process.env.RUNS ?? 1500) };
const { vault } = compile(readFileSync(new URL('vault.ts', import.meta.url), 'utf8'));

/** Where the type always has a `Lock`, and where it may. */
const fixed = [
  '/lock',
  '/partial',
  '/both',
  '/pair/0',
  '/chain',
  '/chain/next',
  '/box',
  '/variant',
  '/either',
];
const loose = ['/maybe', '/list/*', '/rows/*', '/record/*', '/map/*', '/chain/next/next'];
const dynamic = model({
  keys: { '/rows': 'id' },
  readonly: [...fixed, ...loose].map((path) => `${path}/level`),
  ignore: [...fixed, ...loose].map((path) => `${path}/secret`),
});

function newVault(secret) {
  const lock = (more) => ({
    name: 'n',
    level: 1,
    ...(secret && { secret: structuredClone(secret) }),
    ...more,
  });
  return {
    lock: lock(),
    open: { name: 'n' },
    maybe: lock({ level: undefined }),
    partial: lock(),
    both: lock(),
    list: [lock(), lock()],
    rows: [lock({ id: 'a' }), lock({ id: 'b' })],
    record: { a: lock() },
    map: new Map([['a', lock()]]),
    pair: [lock(), { name: 'n' }],
    chain: lock({ next: lock() }),
    variant: lock({ kind: 'a' }),
    either: lock({ left: 1 }),
    box: lock(),
    extra: { name: 'n', level: 2, secret: 'mine' },
  };
}

const words = (text) => fc.constantFrom(...text.split(' '));
const holder = words(
  `${fixed.join(' ')}  /open /maybe /list /list/0 /list/1 /list/- /rows /rows/0 /rows/1 /rows/- /record /record/a ` +
    '/record/b /map /map/a /map/b /pair /pair/1 /chain/next/next /tool /extra /extra /extra/a',
);
const ending = words('      /name /level /secret /secret/a /kind /id /left /right');
const path = fc.tuple(holder, ending).map((parts) => parts.join(''));
const part = fc.record(
  {
    name: fc.constant('n'),
    level: fc.constantFrom(1, 1, 1, 2),
    secret: fc.constantFrom('mine', { a: 'SECRET' }),
  },
  { requiredKeys: ['name'], noNullPrototype: true },
);
const marks = fc.constantFrom(
  {},
  {},
  {},
  { id: 'a' },
  { id: 'c' },
  { kind: 'a' },
  { kind: 'b' },
  { left: 1 },
  { right: 1 },
);
const object = fc.tuple(part, marks).map(([a, b]) => ({ ...a, ...b }));
const value = fc.oneof(
  { weight: 4, arbitrary: object },
  { weight: 2, arbitrary: fc.constantFrom(null, 1, 2, 'a', 'b', 'mine', {}) },
  fc.array(object, { maxLength: 2 }),
  object.map((a) => ({ a })),
  object.map((a) => new Map([['a', a]])),
  object.map((a) => ({ ...a, next: { ...a } })),
);
const keys = fc.tuple(
  fc.record(
    { at: fc.constant(1), by: words('id id name secret'), is: words('a b n SECRET') },
    { requiredKeys: ['at', 'is'] },
  ),
);
const comparison = words('eq ne oneOf exists contains isType gt');
const condition = fc.oneof(
  fc.record({ op: comparison, path, value }),
  fc.record({ op: comparison, path, other: path }),
);
const rarely = (arbitrary) => fc.oneof({ weight: 8, arbitrary: fc.constant({}) }, fc.record(arbitrary));
const operation = fc
  .tuple(
    fc.record({ op: words('add add replace remove move move copy copy test'), path, from: path, value }),
    ...[{ keys }, { fromKeys: keys }, { if: condition }, { old: value }].map(rarely),
  )
  .map((parts) => Object.assign({}, ...parts));

const at = (root, pointer) =>
  pointer
    .split('/')
    .slice(1)
    .reduce((parent, name) => parent?.[name], root);
const isObject = (item) => Object.getPrototypeOf(item ?? 0) === Object.prototype;
const fits = (item, ...more) =>
  isObject(item) &&
  typeof item.name === 'string' &&
  /number|undefined/.test(typeof item.level) &&
  Object.keys(item).every((name) => ['name', 'level', 'secret', ...more].includes(name));
const fitsChain = (item) => fits(item, 'next') && (item.next === undefined || fitsChain(item.next));

/** The type of vault.ts, written out a second time. */
function isVault({
  lock,
  open,
  maybe,
  partial,
  both,
  list,
  rows,
  record,
  map,
  pair,
  chain,
  variant,
  either,
  box,
  ...rest
}) {
  const plain = [lock, open, box, ...list, ...pair, ...Object.values(record), ...map.values()];
  return (
    [list, rows, pair].every(Array.isArray) &&
    [record, partial].every(isObject) &&
    plain.every((item) => fits(item)) &&
    pair.length === 2 &&
    (maybe === undefined || maybe === null || fits(maybe)) &&
    fits({ name: '', ...partial }) &&
    fits(both, 'more') &&
    rows.every((row) => fits(row, 'id') && typeof row.id === 'string') &&
    fitsChain(chain) &&
    fits(variant, 'kind') &&
    ['a', 'b'].includes(variant.kind) &&
    fits(either, 'left', 'right') &&
    [either.left, either.right].some((side) => typeof side === 'number') &&
    Object.keys(rest).every((name) => name === 'extra')
  );
}

describe.each([
  ['dynamic', dynamic, undefined],
  ['compiled', vault, undefined],
  ['compiled, with validate: false,', vault, { validate: false }],
])('the %s engine', (name, routines, options) => {
  function attempt(routine, secret, patch) {
    const target = newVault(secret);
    try {
      const result = routines[routine](target, patch, options);
      if (routine === 'patched') expect(target).toEqual(newVault(secret));
      return { result, seen: routines.clone(result) };
    } catch (error) {
      if (!(error instanceof ApplyError)) throw error;
      expect(target).toEqual(newVault(secret));
      return { seen: error.errors };
    }
  }

  function checkPromises(routine, patch) {
    const { result, seen } = attempt(routine, { a: 'SECRET' }, patch);
    expect(attempt(routine, undefined, patch).seen).toEqual(seen);
    if (!result) return false;
    for (const pointer of fixed) {
      expect(at(result, pointer), pointer).toMatchObject({ level: 1, secret: { a: 'SECRET' } });
    }
    const { list, rows, record, map, maybe, chain } = result;
    // Without validation a collection may be of the wrong sort, and then has no tags.
    const collections = [list, rows].filter(Array.isArray);
    if (isObject(record)) collections.push(Object.values(record));
    if (map instanceof Map) collections.push([...map.values()]);
    const locks = collections.flat();
    for (const lock of [...locks, maybe, chain.next.next]) expect(lock?.secret).not.toBe('mine');
    if (name === 'compiled') expect(isVault(result)).toBe(true);
    return true;
  }

  it('keeps its promises, on patches grown from operations that it accepts', () => {
    let longest = 0;
    const property = fc.property(
      fc.array(operation, { minLength: 1, maxLength: 12, size: 'max' }),
      words('apply patched'),
      (candidates, routine) => {
        const accepted = [];
        for (const next of candidates)
          if (checkPromises(routine, patchOf(...accepted, next))) accepted.push(next);
        checkPromises(routine, { ops: candidates.slice(0, 3), strict: candidates.length > 9 });
        longest = Math.max(longest, accepted.length);
      },
    );
    fc.assert(property, { ...settings, numRuns: settings.numRuns / 5 });
    expect(longest).toBeGreaterThan(2);
  });
});

describe('a compiled apply, given what only a stored patch can hold,', () => {
  const create = () => newVault('SECRET');
  const error = Object.assign(Error(), { name: 'n', level: 1, admin: true });

  it.each([
    ['an error for a class', '/box', error],
    ['an error for a class with methods', '/tool', error],
    ['an error for an interface', '/open', error],
    ['a Date for an interface', '/partial', new Date(0)],
    ['a boxed string', '/open/name', Object('n')],
    ['bytes for an array', '/list', new Uint8Array(0)],
    ['a hole for an element', '/list', Array(3)],
    ['undefined for an element', '/list/0', undefined],
  ])('refuses %s', (_, path, value) => {
    const patch = parsePatch(stringifyPatch(patchOf({ op: 'add', path, value })));
    expect(refusal(vault, patch, undefined, create).errors[0].code).toMatch(/INVALID_VALUE|REQUIRED/);
  });
});

describe.each([
  ['dynamic', dynamic],
  ['compiled', vault],
])('the keys of an operation, on the %s engine,', (_, routines) => {
  it("can't aim it at another entry than its path names", () => {
    const patch = patchOf({ op: 'replace', path: '/map/b/name', value: 'x', keys: [{ at: 1, is: 'a' }] });
    expect(refusal(routines, patch, undefined, newVault).errors[0].code).toBe('INVALID_PATH');
    expect(summary(patch)).toBe('replace /map/b/name ["a"]: "x"');
  });
});
