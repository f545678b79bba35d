// What the frozen files in fixtures/formats hold. Those files stand for users' stored patches: never regenerate them.
import { Decimal } from 'decimal.js';
import { register } from 'deep';

class Money {
  #cents;

  constructor(cents) {
    this.#cents = cents;
  }

  get cents() {
    return this.#cents;
  }
}

register(Money, {
  name: 'Money',
  clone: (money) => new Money(money.cents),
  equal: (a, b) => a.cents === b.cents,
  encode: (money) => ({ cents: money.cents }),
  decode: ({ cents }) => new Money(cents),
});

const withStack = (error) => Object.assign(error, { stack: 'at here' });

/** One value of each kind that the stored formats hold. */
export const values = {
  json: { text: 'é😀\ufeff', marked: '\ufeffa', numbers: [0, -1, 0.1, 1e300, 2 ** 53], flags: [true, null] },
  numbers: [NaN, Infinity, -Infinity, -0, -(2n ** 70n)],
  absent: [undefined, { a: undefined }],
  sparse: Object.assign(Array(3), { 1: 'x' }),
  halfPair: { '\ud800': '\udc00' },
  date: new Date('2026-01-02T03:04:05.678Z'),
  invalidDate: new Date(NaN),
  regExp: /a\/b\n/giu,
  url: new URL('https://example.com/a?b=1'),
  query: new URLSearchParams('a=1&a=2'),
  map: new Map([
    [{ x: 1 }, new Set([1, '1'])],
    [2, new Map()],
  ]),
  bytes: [
    Uint8Array.of(1, 2, 255).subarray(1),
    Float64Array.of(0.5),
    BigInt64Array.of(-1n),
    Buffer.from('hi'),
  ],
  buffers: [Uint8Array.of(7).buffer, new DataView(Uint8Array.of(1, 2, 3).buffer, 1, 1)],
  boxed: [Object(NaN), Object('a'), Object(false), Object(1n)],
  error: withStack(new RangeError('far', { cause: new Date(0) })),
  bare: Object.assign(Object.create(null), { a: 1 }),
  likeTags: [{ $Date: 'x' }, { $ref: '#/a' }, { $hole: null }, { $a: 1, $b: 2 }],
  oddNames: JSON.parse('{"__proto__":{"a":1},"constructor":1,"toJSON":2,"":3}'),
  registered: [new Money(5n)],
};

export const samplePatch = {
  ops: [
    ...Object.entries(values).map(([name, value]) => ({ op: 'add', path: `/${name}`, value })),
    { op: 'replace', path: '/items/0/n', value: 2, old: 1, keys: [{ at: 1, by: 'id', is: 1n }] },
    { op: 'move', path: '/m/2', from: '/m/1', keys: [{ at: 1, is: 2 }], fromKeys: [{ at: 1, is: 1 }] },
    { op: 'remove', path: '/a', if: { op: 'eq', path: '/a', other: '/b', ignoreCase: true } },
    { op: 'copy', path: '/a', from: '/b', unless: { op: 'not', conditions: [{ op: 'exists', path: '/b' }] } },
    { op: 'test', path: '/a', value: null },
    { op: 'log', path: '', value: 'done' },
  ],
  guard: { op: 'gt', path: '/at', value: new Date(0) },
  strict: true,
};

const ring = { 2: new Map(), 1: [] };
ring[1].push(ring, ring[2].set(ring, ring[1]));
export const cyclicPatch = { ops: [{ op: 'add', path: '/ring', value: ring }], cyclic: true };

/** Uses each thing that needs version 2. */
export const secondPatch = {
  ops: [
    { op: 'text', path: '/note', edits: [40, 'the ', ['brown', 'red 😀'], ' fox', 7] },
    { op: 'remove', path: '/tags/1', old: 'b', unordered: true },
    {
      op: 'replace',
      path: '/rows/0/n',
      value: 2,
      old: 1,
      keys: [{ at: 1, by: ['tenant', '/ref/id'], is: '["a",7]' }],
    },
    { op: 'add', path: '/price', value: new Decimal('12.345678901234567890123') },
    { op: 'add', path: '/headers', value: new Headers({ accept: 'text/html' }) },
    { op: 'add', path: '/half', value: RegExp('a\ud800') },
  ],
};
