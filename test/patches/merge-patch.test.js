import { fromMergePatch, model, patched, toJSONPatch } from 'deep';
import fc from 'fast-check';
import fastJsonPatch from 'fast-json-patch';
import { describe, expect, it } from 'vitest';
import { compile } from '../support/compile.js';

const compiled = compile(`
  import { model } from 'deep/macro';
  interface Inner { a?: number; /** @deep ignore */ secret?: unknown; /** @deep readonly */ b?: number }
  interface User {
    a?: number;
    /** @deep ignore */ secret?: Record<string, { a: number }>;
    inner?: Inner;
    map: Map<number, Inner>;
  }
  export const users = model<User>();
`);
const rules = { ignore: ['/secret', '/inner/secret', '/map/*/secret'], readonly: ['/inner/b'] };

const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(null, 1, 'x', []),
    ...Array(3).fill(
      fc.dictionary(fc.constantFrom('a', 'b', '1', '-', 'secret', 'inner', 'map'), tie('data'), {
        noNullPrototype: true,
        maxKeys: 4,
      }),
    ),
  ),
}));

describe.each([
  ['dynamic', model(rules)],
  ['compiled', compiled.users],
])('on the %s engine', (_, users) => {
  function answer(body, secret) {
    const inner = () => ({ a: 1, b: 2, ...secret });
    const user = { a: 1, ...secret, inner: inner(), map: new Map([[1, inner()]]) };
    try {
      return users.clone(users.patched(user, fromMergePatch(JSON.stringify(body), user)));
    } catch ({ code, message, errors }) {
      return { code, message, errors };
    }
  }

  it('answers a merge patch alike, whatever the ignored fields hold', () => {
    const secrets = fc.oneof(data, fc.constant(new Map([[1, { a: 1 }]]))).map((secret) => ({ secret }));
    const aimed = fc.record(
      { secret: data, inner: fc.record({ secret: data, b: data }), map: fc.record({ 1: data }), a: data },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(fc.oneof(data, aimed), secrets, (body, secret) => {
        expect(answer(body, secret)).toEqual(answer(body, {}));
      }),
      { seed: 11, numRuns: 1500 },
    );
  });

  it.each([
    { secret: {} },
    { secret: { a: {} } },
    { inner: { secret: null } },
    { map: { 1: { secret: { b: null } } } },
  ])('refuses %j', (body) =>
    expect(answer(body, { secret: { a: { a: 1 } } }).errors).toMatchObject([{ code: 'IGNORED' }]),
  );

  it('takes {} and a null for nothing as no change', () => {
    expect(answer({ inner: {}, map: { 1: {}, 2: null } }, {})).toEqual(answer({}, {}));
  });
});

it.each([[1], [1n], [true], ['1'], ['-'], [new Date(0)]])(
  "merges into a Map's entry under the key %o",
  (key) => {
    const base = new Map([[key, { name: 'a', floor: 2 }]]);
    const body = { [key.toJSON?.() ?? key]: { name: 'b' } };
    expect(patched(base, fromMergePatch(body, base))).toEqual(new Map([[key, { name: 'b', floor: 2 }]]));
  },
);

it('gives plain RFC 6902 for {} and for a property named -', () => {
  const base = { a: { b: 1 }, '-': 1 };
  const ops = toJSONPatch(fromMergePatch({ a: {}, '-': 2 }, base));
  expect(fastJsonPatch.applyPatch(base, ops, true).newDocument).toEqual({ a: { b: 1 }, '-': 2 });
});
