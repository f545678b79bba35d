// A test here that fails does so by running out of time or memory. The figures for speed are in bench/.
import * as deep from 'deep';
import { decodePatch } from 'deep/binary';
import { describe, expect, it } from 'vitest';
import { engines } from './engines.js';
import { errorOf, nested, patchOf } from './helpers.js';

const codeOf = (run) => {
  const error = errorOf(run);
  return error.errors?.[0].code ?? error.code;
};
const repeated = (length, operationAt) => ({ ops: Array.from({ length }, (_, index) => operationAt(index)) });
const negated = (depth) =>
  nested(depth, (inner) => ({ op: 'not', conditions: [inner] }), { op: 'exists', path: '' });

describe.each(engines)('limits of the %s engine', (_, { json }) => {
  it.each([
    ['a value', () => patchOf({ op: 'add', path: '/a', value: nested(100_000) })],
    [
      'values inside values',
      () =>
        patchOf(
          { op: 'add', path: '/a', value: nested(1000) },
          { op: 'add', path: '/a'.repeat(1000), value: nested(2000) },
        ),
    ],
    ['a path', () => patchOf({ op: 'remove', path: '/a'.repeat(100_000) })],
    ['a condition', () => ({ ops: [], guard: negated(100_000) })],
    ['operations', () => ({ ops: Array(1_000_001).fill({ op: 'add', path: '/a', value: 1 }) })],
    ['copies that double', () => repeated(100, (index) => ({ op: 'copy', from: '', path: `/${index}` }))],
    ['copies that deepen', () => repeated(100_000, () => ({ op: 'copy', from: '', path: '/a' }))],
    [
      'copies of a long string',
      () => repeated(10_000, (index) => ({ op: 'copy', from: '/text', path: `/${index}` })),
    ],
    [
      'moves that deepen',
      () => ({
        ops: repeated(20_000, () => [
          { op: 'add', path: '/next', value: {} },
          { op: 'move', from: '/text', path: '/next/a' },
          { op: 'move', from: '/next', path: '/text' },
        ]).ops.flat(),
      }),
    ],
  ])('refuses too much of %s', (_, patch) => {
    const target = { text: 'x'.repeat(100_000) };
    expect(codeOf(() => json.apply(target, patch()))).toBe('LIMIT_EXCEEDED');
    expect(Object.keys(target)).toEqual(['text']);
  });

  const wide = () => Object.fromEntries(Array.from({ length: 20_000 }, (_, index) => [`k${index}`, 0]));
  const skipped = (condition) => [{ op: 'remove', path: '/none', if: condition }];

  it.each([
    ['searches an array', skipped({ op: 'contains', path: '/list', value: 1 })],
    ['searches a string', skipped({ op: 'contains', path: '/text', value: 'y', ignoreCase: true })],
    ['compares two fields', skipped({ op: 'ne', path: '/list', other: '/list' })],
    ['tests a wide object', [{ op: 'test', path: '/wide', value: {} }]],
    [
      'changes an array, and moves it',
      [
        { op: 'add', path: '/list/0', value: 0 },
        { op: 'move', from: '/list', path: '/away' },
        { op: 'move', from: '/away', path: '/list' },
      ],
    ],
  ])('refuses a patch that again and again %s', (_, ops) => {
    const target = { list: Array(200_000).fill(0), text: 'x'.repeat(1_000_000), wide: wide() };
    const { errors } = errorOf(() => json.apply(target, { ops: Array(30_000).fill(ops).flat() }));
    expect(errors.at(-1).code).toBe('LIMIT_EXCEEDED');
    expect(target.list).toHaveLength(200_000);
  });

  it.each(['4', '4294967294', '4294967296', '1e3', '9'.repeat(400)])(
    'grows no array to reach index %s',
    (index) => {
      const target = [1, 2, 3];
      for (const op of ['add', 'replace'])
        errorOf(() => json.apply(target, patchOf({ op, path: `/${index}`, value: 0 })));
      expect(target).toEqual([1, 2, 3]);
    },
  );

  it('takes 1,000 levels', () => {
    const patch = patchOf(
      { op: 'add', path: '/a', value: nested(999) },
      { op: 'replace', path: '/a'.repeat(1000), value: 2 },
    );
    const result = json.patched({}, { ...patch, guard: negated(1000) });
    expect(JSON.stringify(result)).toBe(JSON.stringify(nested(1000, undefined, 2)));
  });

  it.each(['apply', 'patched'])('takes 100,000 operations through %s, and takes them back', (routine) => {
    const size = 25_000;
    const ops = [
      repeated(size, (index) => ({ op: 'add', path: `/record/k${index}`, value: index })),
      repeated(size, (index) => ({ op: 'copy', from: `/record/k${index}`, path: '/list/-' })),
      repeated(size, (index) => ({ op: 'replace', path: `/list/${index}`, value: -index })),
      repeated(size, (index) => ({ op: 'remove', path: `/record/k${index}` })),
    ].flatMap((patch) => patch.ops);
    const target = { record: {}, list: [] };
    errorOf(() => json[routine](target, { ops: [...ops, { op: 'remove', path: '/none' }] }));
    expect(target).toEqual({ record: {}, list: [] });
    const { record, list } = json[routine](target, deep.fromJSONPatch(JSON.stringify(ops)));
    expect([record, list.length, list.at(-1)]).toEqual([{}, size, 1 - size]);
  });

  it('takes back plain replacements that came before many insertions', () => {
    const create = () => ({
      list: Array.from({ length: 2000 }, (_, n) => ({ n })),
      flat: Array(2000).fill(0),
    });
    const insertions = (path) => repeated(100, () => ({ op: 'add', path, value: 1 })).ops;
    const ops = [
      { op: 'replace', path: '/list/5/n', value: -1 },
      { op: 'replace', path: '/flat/5', value: -1 },
      ...insertions('/flat/0').slice(0, 3),
      { op: 'replace', path: '/flat/5', value: -2 },
      ...insertions('/list/0'),
      ...insertions('/flat/0'),
      { op: 'replace', path: '/flat/500', value: -3 },
    ];
    const target = create();
    errorOf(() => json.apply(target, { ops: [...ops, { op: 'remove', path: '/none' }] }));
    expect(target).toEqual(create());
    expect(json.apply(target, { ops })).toEqual(json.patched(create(), { ops }));
  });

  it('keeps the message short when many operations fail', () => {
    const { message } = errorOf(() =>
      json.apply(
        {},
        repeated(10_000, () => ({ op: 'remove', path: '/none' })),
      ),
    );
    expect(message.length).toBeLessThan(10_000);
  });
});

describe('limits of the parsers', () => {
  const brackets = (opener, middle, closer) => opener.repeat(100_000) + middle + closer.repeat(100_000);

  it.each([
    ['a stored value', () => deep.parsePatch(`{"version":1,"patch":${brackets('[', '', ']')}}`)],
    ['a stored key', () => deep.parsePatch(`{"version":1,"patch":${brackets('{"$Map":[', '1', ',1]}')}}`)],
    ['a box', () => deep.parsePatch(`{"version":1,"patch":${brackets('{"$Boxed":[', '1', ']}')}}`)],
    [
      'a guard',
      () => deep.parsePatch(`{"ops":[],"guard":${brackets('{"op":"not","conditions":[', '', ']}')}}`),
    ],
    [
      'a predicate',
      () =>
        deep.fromJSONPatch(`[{"op":"test","path":"/","if":${brackets('{"op":"not","apply":[', '', ']}')}}]`),
    ],
    ['a path', () => deep.fromJSONPatch([{ op: 'remove', path: '/a'.repeat(100_000) }])],
    ['a merge patch', () => deep.fromMergePatch(brackets('{"a":', '1', '}'), {})],
    ['CBOR arrays', () => decodePatch(new Uint8Array(100_000).fill(0x81))],
    ['operations', () => deep.fromJSONPatch(Array(1_000_001).fill({ op: 'remove', path: '/a' }))],
  ])('refuses too much of %s', (_, read) => expect(codeOf(read)).toBe('LIMIT_EXCEEDED'));

  it('allocates nothing for a length that CBOR only claims', () => {
    for (const head of [0x5a, 0x7a, 0x9a, 0xba]) {
      expect(codeOf(() => decodePatch(Uint8Array.of(head, 255, 255, 255, 255)))).toBe('INVALID_ENCODING');
    }
  });

  it('handles everywhere what it accepts at the limit', () => {
    const patch = { ops: [{ op: 'add', path: '/a', value: nested(2000), if: negated(1000) }] };
    const parsed = deep.parsePatch(deep.stringifyPatch(patch));
    expect(deep.fromJSONPatch(deep.toJSONPatch(parsed)).ops).toHaveLength(1);
    expect(deep.merge([parsed, patch]).conflicts).toEqual([]);
    expect(deep.summary(parsed)).toMatch(/^add \/a/);
  });
});
