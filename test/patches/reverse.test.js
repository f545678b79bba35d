import { add, asStrict, copy, edit, eq, move, remove, reverse, set, summary, test, valueAt } from 'deep';
import { describe, expect, it } from 'vitest';
import { engines, newAccount, outcome } from './engines.js';
import { errorOf, nested, patchOf } from './helpers.js';

const build = (...operations) =>
  edit()
    .with(...operations)
    .build();

describe.each(engines)('reverse on the %s engine', (_, { account, json }) => {
  const create = () => ({ a: 1, b: 2, list: [0, { x: 1 }, { x: 2 }], byId: { 0: 0, 1: { x: 1 } } });

  it.each([
    [set('/a', 5, 1)],
    [set('', null, create())],
    [add('/c', 5)],
    [add('/a', 5, 1)],
    [add('/list/1', 5)],
    [remove('/a', 1)],
    [remove('/list/1', { x: 1 })],
    [move('/a', '/c')],
    [move('/a', '/b', 2)],
    [move('/a', '/a')],
    [move('/list/0', '/list/2')],
    [move('/list/0', '/list/1/y')],
    [move('/list/0', '/list/1/x', 2)],
    [move('/byId/0', '/byId/1/x', 1)],
    [move('/byId/1', '/byId', create().byId)],
    [copy('/a', '/c')],
    [copy('/a', '/b', 2)],
    [copy('/a', '/list/0')],
    [test('/a', 1), set('/a', 2, 1), test('/a', 2), move('/a', '/b', 2), add('/a', 3)],
  ])('undoes and redoes case %#', (...operations) => {
    for (const patch of [build(...operations), asStrict(build(...operations))]) {
      const after = () => json.patched(create(), patch);
      expect(outcome(json, reverse(patch), {}, after)).toEqual(create());
    }
  });

  it.each([[copy('/a', '/c')], [copy('/a', '/b', 2)], [move('/a', '/c')], [add('/a', 5, 1)]])(
    'reverses a reversal (%#)',
    (operation) => {
      const patch = build(operation);
      expect(json.patched(create(), reverse(reverse(patch)))).toEqual(json.patched(create(), patch));
    },
  );

  it('undoes a move onto a required property', () => {
    const patch = build(add('/nick', 'N'), move('/nick', '/name', 'Ann'));
    expect(account.patched(account.patched(newAccount(), patch), reverse(patch))).toEqual(newAccount());
  });

  it('drops the guard and the logs', () => {
    expect(reverse(edit().guard(eq('/a', 1)).log('x').build())).toEqual({ ops: [] });
  });
});

it.each([
  [set('/a', 1), '"old"'],
  [remove('/a'), '"old"'],
  [add('', 1), '"old"'],
  [move('/a/b', '/a'), '"old"'],
  [add('/list/-', 1), '"-"'],
  [set('/a', 1, 0).if(eq('/b', 1)), 'condition'],
])('refuses to reverse what does not hold enough (%#)', (operation, cause) => {
  const error = errorOf(() => reverse(build(add('/z', 1), operation)));
  expect(error.code).toBe('NOT_REVERSIBLE');
  expect(error.message).toMatch(/^operation 1 /);
  expect(error.message).toContain(cause);
});

describe('summary', () => {
  it('gives a line for the guard and for each operation', () => {
    const patch = edit()
      .guard(eq('/v', valueAt('/w')))
      .with(
        set('/name', 'Bo', 'Ann').if(eq('/role', 'x', { ignoreCase: true })),
        remove('/a', [1, { b: null }]),
      )
      .with(move('/a', '/b', 1n), add('/m', new Map([[new Date(0), new Set([NaN])]])))
      .with({ op: 'replace', path: '/items/0/n', value: 1, keys: [{ at: 1, by: 'sku', is: 'p' }] })
      .log('done')
      .build();
    expect(summary(patch).split('\n')).toEqual([
      'guard eq(/v, field /w)',
      'replace /name: "Ann" -> "Bo" if eq(/role, "x", ignoreCase)',
      'remove /a: [1, {"b": null}]',
      'move /a to /b, overwriting 1n',
      'add /m: Map([[Date("1970-01-01T00:00:00.000Z"), Set([NaN])]])',
      'replace /items/0/n [sku="p"]: 1',
      'log: "done"',
    ]);
  });

  it.each(['\n', '\r', '\u2028', '\u0085', '\u001b[2K', '\u202e', '\u{e0041}', '\ud800'])(
    'escapes %j anywhere',
    (mark) => {
      const text = `x${mark}remove /admin`;
      const values = [
        text,
        { [text]: 1 },
        Error(text),
        new RegExp(text.replace('[', '')),
        { [Symbol.toStringTag]: text },
      ];
      const patch = patchOf(
        {
          op: 'add',
          path: `/${text}`,
          value: values,
          keys: [{ at: 0, by: text, is: text }],
          if: eq(`/${text}`, text),
        },
        { op: 'move', path: '/a', from: `/${text}` },
        { op: 'log', path: '', value: text },
        { op: text, path: '' },
      );
      expect(summary(patch).split('\n')).toEqual(Array(4).fill(expect.stringMatching(/^[ -~]+$/)));
    },
  );

  it('lets no value or path pass for another change', () => {
    const honest = summary(build(set('/a', 'y', 'x')));
    expect(summary(build(set('/a', 'x" -> "y')))).not.toBe(honest);
    expect(summary(build(remove('/a: 1')))).not.toBe(summary(build(remove('/a', 1))));
    expect(summary(build(add('/a', { toJSON: () => 1, toString: 1 })))).toBe(
      'add /a: {"toJSON": function, "toString": 1}',
    );
  });

  it('survives cycles and any depth', () => {
    const nodes = Array.from({ length: 30 }, () => ({}));
    for (const node of nodes) node.peers = nodes.slice();
    expect(summary(build(add('/a', nodes))).length).toBeLessThan(10_000);
    expect(summary(build(add('/a', nested(100_000))))).toContain('...');
  });
});
