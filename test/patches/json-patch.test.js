import * as deep from 'deep';
import { add, asStrict, diff, edit, eq, fromJSONPatch, move, patched, set, toJSONPatch } from 'deep';
import fc from 'fast-check';
import fastJsonPatch from 'fast-json-patch';
import { describe, expect, it } from 'vitest';
import { engines, newAccount, outcome } from './engines.js';
import { errorOf, outsideData } from './helpers.js';

const suite = ['tests', 'spec_tests']
  .flatMap((name) => outsideData(`json-patch-tests/${name}.json`) ?? [])
  .filter(({ disabled }) => !disabled);
const vectors = outsideData('go-predicate-vectors.json') ?? [];
const build = (...operations) =>
  edit()
    .with(...operations)
    .build();
const applyElsewhere = (document, ops) =>
  fastJsonPatch.applyPatch(structuredClone(document), ops, true).newDocument;

function checkRecord(json, { doc, patch, expected, error, comment }) {
  const target = structuredClone(doc);
  const run = () =>
    json.apply(target, fromJSONPatch(JSON.stringify(patch), { allowRegex: true }), { logger() {} });
  if (!error) return expect(run(), comment).toEqual(expected);
  errorOf(run);
  expect(target, comment).toEqual(doc);
}

describe.each(engines)('on the %s engine', (_, { json, account }) => {
  it.skipIf(!suite.length)('passes the RFC 6902 suite', () => {
    expect(suite).toHaveLength(108);
    for (const record of suite) checkRecord(json, record);
  });

  it.skipIf(!vectors.length)("gives the Go library's results", () => {
    expect(vectors).toHaveLength(24);
    for (const record of vectors) checkRecord(json, record);
  });

  it('exports diffs that fast-json-patch applies, and applies its diffs', () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(null, true, 0, 1.5, 'a'),
        fc.array(tie('value'), { maxLength: 5 }),
        fc.dictionary(fc.constantFrom('a', 'b', '', '0', '~/'), tie('value'), { noNullPrototype: true }),
      ),
    }));
    fc.assert(
      fc.property(fc.array(value), fc.array(value), fc.boolean(), (a, b, detectMoves) => {
        const patch = json.diff({ a }, { a: b }, { detectMoves });
        expect(applyElsewhere({ a }, toJSONPatch(patch))).toEqual({ a: b });
        expect(applyElsewhere({ a }, toJSONPatch(asStrict(patch)))).toEqual({ a: b });
        expect(json.patched([a], fromJSONPatch(fastJsonPatch.compare([a], [b])))).toEqual([b]);
      }),
      { seed: 4, numRuns: 300 },
    );
  });

  it('exports the keys of a strict patch as tests', () => {
    const [p, q, r] = ['p', 'q', 'r'].map((sku) => ({ sku, count: 1 }));
    const [before, after] = [
      [p, q],
      [r, { ...q, count: 2 }, p],
    ].map((items) => ({ ...newAccount(), items }));
    const ops = toJSONPatch(asStrict(account.diff(before, after)));
    expect(applyElsewhere(before, ops).items).toEqual(after.items);
    expect(() => applyElsewhere({ ...before, items: [q, p] }, ops)).toThrow(/Test operation failed/);
  });

  it('reads a merge patch', () => {
    const text = '{"name":"Bo","nick":null,"tags":["z"],"scores":{"x":null,"z":3},"profile":{"zip":"1"}}';
    const base = newAccount();
    expect(outcome(account, deep.fromMergePatch(text, base))).toEqual({
      ...base,
      name: 'Bo',
      tags: ['z'],
      scores: { y: 2, z: 3 },
      profile: { ...base.profile, zip: '1' },
    });
  });
});

describe('toJSONPatch', () => {
  it.skipIf(!vectors.length)('writes what the Go library wrote', () => {
    for (const { patch } of vectors)
      expect(toJSONPatch(fromJSONPatch(patch, { allowRegex: true }))).toEqual(patch);
  });

  it('writes only the members of RFC 6902, and the checks of a strict patch as tests', () => {
    const patch = build(set('/a', 2, 1), move('/list/0', '/list/0/x', 5));
    const [replace, moved] = [
      { op: 'replace', path: '/a', value: 2 },
      { op: 'move', path: '/list/0/x', from: '/list/0' },
    ];
    expect(toJSONPatch(patch)).toStrictEqual([replace, moved]);
    expect(toJSONPatch(asStrict(patch))).toStrictEqual([
      { op: 'test', path: '/a', value: 1 },
      replace,
      { op: 'test', path: '/list/1/x', value: 5 },
      moved,
    ]);
  });

  it('carries guards, logs and every condition there and back', () => {
    const condition = deep.or(
      ...[eq, deep.gt, deep.ge, deep.lt, deep.le].map((compare) => compare('/a', 'x')),
      ...[deep.contains, deep.startsWith, deep.endsWith, deep.matches].map((compare) => compare('/a', 'x')),
      deep.and(deep.exists('/a'), deep.not(deep.isType('/a', 'null')), deep.oneOf('/a', [1, null])),
      deep.oneOf('/a', deep.valueAt('/b')),
      eq('/a', deep.valueAt('/b'), { ignoreCase: true }),
    );
    const patch = edit()
      .guard(condition)
      .with(set('/a', null).if(condition).unless(eq('/b', null)))
      .log('x')
      .build();
    const exported = toJSONPatch(patch);
    expect(exported[0]).toEqual({ op: 'test', path: '/', if: exported[1].if });
    expect(fromJSONPatch(JSON.stringify(exported), { allowRegex: true })).toStrictEqual(patch);
  });

  it('writes a Date as its string, and shares nothing with the patch', () => {
    const value = { at: new Date(0), none: undefined, list: [] };
    const [exported] = toJSONPatch(build(add('/a', value)));
    expect(exported.value).toStrictEqual({ at: '1970-01-01T00:00:00.000Z', list: [] });
    expect(exported.value.list).not.toBe(value.list);
  });

  it.each([
    [NaN],
    [1n],
    [new Map()],
    [{ a: new Set() }],
    [[undefined]],
    [undefined],
    [new Date(NaN)],
    [Uint8Array.of(1)],
  ])('refuses to lose %o', (value) => {
    const error = errorOf(() => toJSONPatch(build(set('/a', 1), set('/b', value))));
    expect(error).toMatchObject({
      code: 'UNSUPPORTED_VALUE',
      message: expect.stringMatching(/^operation 1/),
    });
  });

  it('refuses a change inside a Set', () => {
    expect(errorOf(() => toJSONPatch(diff(new Set([1]), new Set()))).code).toBe('UNSUPPORTED_VALUE');
  });
});

describe('fromJSONPatch', () => {
  it('ignores the members that an operation does not define', () => {
    const ops = [{ op: 'remove', path: '/a', value: 1, from: 2, old: 3, keys: 4 }];
    expect(fromJSONPatch(ops)).toStrictEqual({ ops: [{ op: 'remove', path: '/a' }] });
  });

  it('tells a guard from a test of the property with no name', () => {
    const condition = { op: 'defined', path: '/a' };
    const { guard, ops } = fromJSONPatch([
      { op: 'test', path: '/', if: condition },
      { op: 'test', path: '/', value: 1, if: condition },
      { op: 'test', path: '/', if: { op: 'undefined', path: '/b' } },
    ]);
    expect(guard).toEqual(deep.and(deep.exists('/a'), deep.not(deep.exists('/b'))));
    expect(ops).toEqual([{ op: 'test', path: '/', value: 1, if: deep.exists('/a') }]);
  });
});

describe('RFC 7396', () => {
  it.each([
    [{ a: 1 }, { a: 2, b: 3 }, { a: 2, b: 3 }],
    [{ a: 1, b: 2 }, { a: null, z: null }, { b: 2 }],
    [{ a: { b: 1, c: 2 } }, { a: { b: null, 'd/e': [null] } }, { a: { c: 2, 'd/e': [null] } }],
    [{ a: [{ b: 1 }] }, { a: [{ c: null }] }, { a: [{ c: null }] }],
    [{ a: [1] }, { a: { b: { c: null } } }, { a: { b: {} } }],
    [{ a: null }, { b: {} }, { a: null, b: {} }],
    [[1], { a: 1, b: null }, { a: 1 }],
    [{ a: 1 }, [1], [1]],
    [{ a: 1 }, null, null],
    [{ a: 1 }, 'text', 'text'],
    [{}, { toString: { a: 1 } }, { toString: { a: 1 } }],
  ])('merges into %j the patch %j', (base, change, expected) => {
    const patch = deep.fromMergePatch(JSON.stringify(change), base);
    expect(patched(base, patch)).toEqual(expected);
    const exported = JSON.stringify(deep.toMergePatch(diff(base, expected), base));
    expect(patched(base, deep.fromMergePatch(exported, base))).toEqual(expected);
  });

  it('writes only what changed, and a changed array whole', () => {
    const base = { a: { b: 1, c: 2 }, list: [1, 2], gone: 1, at: new Date(0) };
    const patch = diff(base, { a: { b: 1, c: 3 }, list: [1], at: new Date(1) });
    expect(deep.toMergePatch(patch, base)).toStrictEqual({
      a: { c: 3 },
      list: [1],
      gone: null,
      at: '1970-01-01T00:00:00.001Z',
    });
  });

  it('refuses to write a null, which would mean a removal', () => {
    const error = errorOf(() => deep.toMergePatch(build(add('/a', { b: null })), {}));
    expect(error).toMatchObject({ code: 'UNSUPPORTED_VALUE', message: expect.stringContaining('"/a/b"') });
  });
});
