// An export applies to the value's JSON form, or is refused. fast-json-patch is the judge.
import { ObjectId } from 'bson';
import { Decimal } from 'decimal.js';
import { asStrict, DeepError, diff, model, reverse, summary, toJSONPatch, toMergePatch } from 'deep';
import fc from 'fast-check';
import fastJsonPatch from 'fast-json-patch';
import { describe, expect, it } from 'vitest';
import { compile } from '../support/compile.js';
import { errorOf } from './helpers.js';

const jsonOf = (value) => JSON.parse(JSON.stringify(value));
const applyElsewhere = (value, ops) => fastJsonPatch.applyPatch(jsonOf(value), ops, true).newDocument;

function merged(target, change) {
  if (typeof change !== 'object' || !change || Array.isArray(change)) return change;
  const result = typeof target === 'object' && !Array.isArray(target) ? { ...target } : {};
  for (const [name, inner] of Object.entries(change)) {
    if (inner === null) delete result[name];
    else result[name] = merged(result[name], inner);
  }
  return result;
}

const classOf = (toJSON) => {
  class Entity {
    constructor(fields) {
      Object.assign(this, fields);
    }
  }
  Entity.prototype.toJSON = toJSON;
  return (fields) => new Entity(fields);
};

/** Each makes a container of the same fields. */
const containers = {
  plain: (fields) => fields,
  array: Object.values,
  map: (fields) => new Map(Object.entries(fields)),
  instance: classOf(undefined),
  hiding: classOf(function () {
    return { ...this, a: undefined };
  }),
  renaming: classOf(function () {
    return { b: this.a, c: this.b };
  }),
  deriving: classOf(function () {
    return { ...this, count: Object.keys(this).length };
  }),
  listing: classOf(function () {
    return [this.a ?? 0];
  }),
  literal: (fields) => ({ ...fields, toJSON: literalJSON }),
};

function literalJSON() {
  return { inner: this.a };
}

const leaf = fc.constantFrom(
  undefined,
  0,
  1,
  'x',
  new Date(0),
  new Date(1),
  new Decimal('1.5'),
  new Decimal(2),
);
const { pair } = fc.letrec((tie) => ({
  pair: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(leaf, leaf),
    leaf.map((same) => [same, same]),
    ...Array(2).fill(
      fc
        .tuple(
          fc.constantFrom(...Object.values(containers)),
          fc.dictionary(fc.constantFrom('a', 'b', '-'), tie('pair')),
        )
        .map(([make, pairs]) =>
          [0, 1].map((side) =>
            make(
              Object.fromEntries(
                Object.entries(pairs).flatMap(([name, two]) =>
                  two[side] === undefined ? [] : [[name, two[side]]],
                ),
              ),
            ),
          ),
        ),
    ),
  ),
}));

/** Checks each export that isn't refused, and that enough of them aren't. */
function checkExports(exportOf, applyTo) {
  let exported = 0;
  const property = fc.property(pair, fc.boolean(), (values, detectMoves) => {
    const [a, b] = values.map((value) => ({ value }));
    let result;
    try {
      result = exportOf(diff(a, b, { detectMoves }), a, b);
    } catch (error) {
      if (error instanceof DeepError && error.code === 'UNSUPPORTED_VALUE') return;
      throw error;
    }
    exported++;
    expect(applyTo(result, a, b)).toEqual(jsonOf(b));
  });
  fc.assert(property, { seed: 18, numRuns: 2000 });
  expect(exported).toBeGreaterThan(1000);
}

describe('of any two values', () => {
  it('toJSONPatch applies', () =>
    checkExports(
      (patch) => toJSONPatch(asStrict(patch)),
      (ops, a) => applyElsewhere(a, ops),
    ));
  it('toJSONPatch of a patch reversed twice applies', () =>
    checkExports(
      (patch) => toJSONPatch(reverse(reverse(patch))),
      (ops, a) => applyElsewhere(a, ops),
    ));
  it('toMergePatch applies', () => checkExports(toMergePatch, (change, a) => merged(jsonOf(a), change)));
});

const compiled = compile(`
  import { model } from 'deep/macro';
  export class User {
    name = 'Ann';
    password = 'x';
    toJSON() { return { name: this.name }; }
  }
  interface Shape { name: string; password: string }
  export const teams = model<{ user?: User; shape?: Shape; roles?: Map<string, number> }>();
`);

describe.each([
  ['dynamic', model()],
  ['compiled', compiled.teams],
])('on the %s engine', (_, teams) => {
  const user = (fields) => Object.assign(new compiled.User(), fields);

  it.each(['user', 'shape'])('exports what toJSON shows of a %s, and refuses what it hides', (name) => {
    const change = (fields) => teams.diff({ [name]: user() }, { [name]: user(fields) });
    expect(toJSONPatch(change({ name: 'Bo' }))).toEqual([
      { op: 'replace', path: `/${name}/name`, value: 'Bo' },
    ]);
    const { code, message } = errorOf(() => toJSONPatch(change({ password: 'SECRET' })));
    expect([code, message]).toEqual(['UNSUPPORTED_VALUE', expect.stringContaining(`"/${name}/password"`)]);
    expect(toMergePatch(change({ name: 'Bo', password: 'SECRET' }), { [name]: user() })).toEqual({
      [name]: { name: 'Bo' },
    });
  });

  it('refuses an edit of a Map with string keys', () => {
    const patch = teams.diff({ roles: new Map([['a', 1]]) }, { roles: new Map([['a', 2]]) });
    expect(errorOf(() => toJSONPatch(patch)).code).toBe('UNSUPPORTED_VALUE');
  });
});

it('gives the JSON form of a value object, and refuses private state that has none', () => {
  const [a, b] = ['a', 'b'].map((digit) => ({
    id: new ObjectId(digit.repeat(24)),
    price: new Decimal(`0x${digit}`),
  }));
  expect(applyElsewhere(a, toJSONPatch(asStrict(diff(a, b))))).toEqual({ id: 'b'.repeat(24), price: '11' });
  expect(summary(diff(a, b))).toContain('replace /price: Decimal("10") -> Decimal("11")');
  class Token {
    #text = 'x';
    fits(text) {
      return text === this.#text;
    }
  }
  const { message } = errorOf(() =>
    toJSONPatch({ ops: [{ op: 'add', path: '/token', value: new Token() }] }),
  );
  expect(message).toMatch(/"\/token".* Token.* register\(Token, /);
});

describe('the new rules', () => {
  const row = (tenant, id, note) => ({ tenant, ref: { id }, note });
  const a = {
    rows: [row('x', 1, 'gone'), row('x', 2, 'a brown fox'), row('y,"', 2, 'lazy dog')],
    tags: [1, 2, 3],
  };
  const b = { rows: [row('y,"', 2, 'busy dog'), row('x', 2, 'a red fox')], tags: [1, 3, 4] };
  const patch = diff(a, b, {
    keys: { '/rows': ['tenant', '/ref/id'] },
    text: ['/**/note'],
    unordered: ['/tags'],
  });

  it('export with the value before, and with tests of every part of a key', () => {
    expect(applyElsewhere(a, toJSONPatch(patch, a))).toEqual(b);
    const strict = toJSONPatch(asStrict(patch), a);
    expect(applyElsewhere(a, strict)).toEqual(b);
    const other = { ...a, rows: a.rows.map((item) => ({ ...item, ref: { id: 9 } })) };
    expect(() =>
      applyElsewhere(
        other,
        strict.filter(({ value }) => typeof value !== 'object'),
      ),
    ).toThrow(/Test operation/);
    expect(toMergePatch(patch, a)).toEqual(b);
  });

  it('refuse a text edit without that value', () => {
    for (const run of [() => [patch].map(toJSONPatch), () => toJSONPatch(patch, b)])
      expect(errorOf(run).message).toContain('call toJSONPatch(patch, base)');
  });

  it('are in the summary', () => {
    expect(summary(patch)).toMatch(
      /^text \/rows\/\d\/note \[tenant,\/ref\/id=\["x",2\]\]: "a " \["brown" -> "red"\] " fox"$/m,
    );
  });
});
