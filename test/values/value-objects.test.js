// Value objects of real packages, in both engines.
import { Temporal as Polyfill } from '@js-temporal/polyfill';
import { Decimal as PrismaDecimal } from '@prisma/client/runtime/library';
import Big from 'big.js';
import BigNumber from 'bignumber.js';
import * as bson from 'bson';
import dayjs from 'dayjs';
import { Decimal } from 'decimal.js';
import * as dynamic from 'deep';
import * as Immutable from 'immutable';
import * as luxon from 'luxon';
import moment from 'moment';
import { createContext, createElement, memo, useContext } from 'react';
import { renderToString } from 'react-dom/server';
import { Temporal } from 'temporal-polyfill';
import { describe, expect, test } from 'vitest';
import { assertLawsBy, compileModule, enginesWith, modelsOf, steps } from './support.js';

const day = (n) => `2020-01-0${n}T10:00:00.000Z`;
const Point = Immutable.Record({ x: 0, y: 0 });

/** A type, a different value of it for each small number, and whether it can be changed in place. */
const VALUES = [
  ["import('decimal.js').Decimal", (n) => new Decimal(`${n}.25`)],
  ["import('@prisma/client/runtime/library').Decimal", (n) => new PrismaDecimal(n)],
  ['object', (n) => new Big(n)],
  ["import('bignumber.js').BigNumber", (n) => new BigNumber(n)],
  ["import('bson').ObjectId", (n) => new bson.ObjectId(`${n}`.repeat(24))],
  ["import('bson').Long", (n) => bson.Long.fromInt(n)],
  ["import('bson').Decimal128", (n) => bson.Decimal128.fromString(`${n}.5`)],
  ["import('bson').UUID", (n) => new bson.UUID(`${n}`.repeat(32))],
  ["import('bson').Timestamp", (n) => new bson.Timestamp({ t: n, i: 1 })],
  ["import('bson').Binary", (n) => new bson.Binary(Uint8Array.of(n)), 'mutable'],
  ["import('@js-temporal/polyfill').Temporal.PlainDate", (n) => Polyfill.PlainDate.from(`2020-01-0${n}`)],
  ["import('@js-temporal/polyfill').Temporal.Duration", (n) => Polyfill.Duration.from({ days: n })],
  ["import('temporal-polyfill').Temporal.Instant", (n) => Temporal.Instant.from(day(n))],
  [
    "import('temporal-polyfill').Temporal.ZonedDateTime",
    (n) => Temporal.Instant.from(day(1)).toZonedDateTimeISO(`Etc/GMT+${n}`),
  ],
  ["import('luxon').DateTime", (n) => luxon.DateTime.fromISO(day(n))],
  ["import('luxon').DateTime<true>", (n) => luxon.DateTime.fromISO(day(n), { zone: 'Asia/Tokyo' })],
  ["import('luxon').Duration", (n) => luxon.Duration.fromObject({ days: n })],
  ["import('luxon').Interval", (n) => luxon.Interval.fromISO(`${day(n)}/${day(9)}`)],
  ["import('moment').Moment", (n) => moment(day(n)), 'mutable'],
  ["import('moment').Moment | null", (n) => moment(day(n)).utcOffset(n * 60), 'mutable'],
  ["import('dayjs').Dayjs", (n) => dayjs(day(n))],
  ["import('immutable').Map<string, number>", (n) => Immutable.Map({ a: n, b: 0 })],
  ["import('immutable').List<{ n: number }>", (n) => Immutable.List([{ n }])],
  ["import('immutable').Set<number>", (n) => Immutable.Set([0, n])],
  ["import('immutable').RecordOf<{ x: number; y: number }>", (n) => Point({ x: n })],
];

const types = VALUES.map(([type]) => type);
const models = modelsOf(types);
const compiled = compileModule(`
  type Row<K> = { /** @deep key */ id: K; n: number };
  export const rows = [${types.map((type) => `deep.model<Row<${type}>[]>()`)}];
  export const maps = [${types.map((type) => `deep.model<Map<${type}, number>>()`)}];
  class Options { size?: number }
  export class Price {
    /** @deep ignore */ note: string;
    constructor(public cents: number, note: string) { this.note = note; }
    toJSON() { return this.cents; }
  }
  export const prices = deep.model<Price>();
  export const lenient = [deep.model<{ it?: { size?: number } }>(), deep.model<{ it?: Options }>(), deep.model<{ it?: Record<string, string> }>()];
  export const node = deep.model<{ it: import('react').ReactNode }>();
  export const element = deep.model<{ it: import('react').ReactElement<{ id: string }> }>();
  export const lines = deep.model<{ price: import('decimal.js').Decimal }[]>();`);
const modelOf = (name) => models[types.findIndex((type) => type.endsWith(name))];
const show = ({ it }) => [it.constructor.name, `${it}`, JSON.stringify(it)];

describe.each(VALUES.map((row, index) => [row[0], row[1], !!row[2], index]))(
  '%s',
  (_type, make, isMutable, index) => {
    const of = (n) => () => ({ it: make(n) });

    test.each(enginesWith(models[index]))('is one value to the %s engine', (_name, engine) => {
      const patch = assertLawsBy(show, engine, of(1), of(2));
      expect(steps(patch)).toEqual(['replace /it']);
      expect(dynamic.toJSONPatch(patch)[0].value).toEqual(JSON.parse(JSON.stringify(make(2))));

      const constant = make(1);
      engine.apply({ it: constant }, patch);
      expect(show({ it: constant })).toEqual(show(of(1)()));
      expect(engine.clone({ it: constant }, { unsupported: 'throw' }).it === constant).toBe(!isMutable);
      expect(engine.clone({ it: constant }).it === constant).toBe(!isMutable);

      const base = of(1)();
      const merged = dynamic.merge([patch, engine.diff(base, of(3)())], { base });
      expect([show(engine.patched(base, merged.patch)), merged.conflicts.length]).toEqual([show(of(3)()), 1]);
    });

    test.each(enginesWith(models[index]))('is stored, and applied by the %s engine', (_name, engine) => {
      const patch = dynamic.parsePatch(dynamic.stringifyPatch(engine.diff(of(1)(), of(2)())));
      const result = engine.apply(of(1)(), dynamic.asStrict(patch));
      expect(show(result)).toEqual(show(of(2)()));
      expect(show(engine.patched(result, dynamic.reverse(patch)))).toEqual(show(of(1)()));
    });

    test('is a key', () => {
      const row = (id, n) => ({ id: make(id), n });
      for (const model of [dynamic.model({ keys: { '': 'id' } }), compiled.rows[index]]) {
        const patch = model.diff([row(1, 0), row(2, 0)], [row(1, 5), row(2, 0)]);
        expect(model.patched([row(2, 0), row(1, 0)], patch).map(({ n }) => n)).toEqual([0, 5]);
      }
      const map = (n) =>
        new Map([
          [make(1), n],
          [make(2), 0],
        ]);
      for (const model of [dynamic, compiled.maps[index]]) {
        const patch = model.diff(map(1), map(2));
        expect(patch.ops).toMatchObject([{ op: 'replace', value: 2 }]);
        expect([...model.apply(map(1), patch).values()]).toEqual([2, 0]);
      }
    });
  },
);

describe.each(['dynamic', 'compiled'])('the %s engine', (name) => {
  const pick = (model) => (name === 'dynamic' ? dynamic : model);
  const equal = (type, a, b) => pick(modelOf(type)).equal({ it: a }, { it: b });

  test('passes over caches, and over how a value was built', () => {
    const used = luxon.DateTime.fromISO(day(1));
    expect([used.weekNumber, used.monthLong]).toEqual([1, 'January']);
    expect(equal('.DateTime', used, luxon.DateTime.fromMillis(+used))).toBe(true);
    expect(equal('.Moment', moment(day(1)), moment(day(2)).subtract(1, 'day'))).toBe(true);
    expect(equal('.Dayjs', dayjs(day(1)), dayjs(day(2)).subtract(1, 'day'))).toBe(true);
    expect(equal("js').Decimal", new Decimal('1.50'), new (Decimal.clone())(1.5))).toBe(true);
    const hashed = Immutable.Map({ b: 2, c: 3, a: 1 }).delete('c');
    hashed.hashCode();
    expect(equal('Map<string, number>', hashed, Immutable.Map({ a: 1, b: 2 }))).toBe(true);
  });

  test('tells apart what a package does, and takes an invalid value for itself', () => {
    const zoned = (zone) => luxon.DateTime.fromISO(day(1), { zone });
    expect(equal('.DateTime', zoned('Europe/Paris'), zoned('Europe/Rome'))).toBe(false);
    expect(equal('.Long', bson.Long.fromInt(1), bson.Long.fromInt(1, true))).toBe(false);
    expect(
      equal(
        'Map<string, number>',
        Immutable.OrderedMap({ a: 1, b: 2 }),
        Immutable.OrderedMap({ b: 2, a: 1 }),
      ),
    ).toBe(false);
    expect(equal("js').Decimal", new Decimal(NaN), new Decimal(NaN))).toBe(true);
    expect(equal('.Moment', moment.invalid(), moment.invalid())).toBe(true);
    expect(equal('.Moment', moment.invalid(), moment(day(1)))).toBe(false);
  });

  test('applies a patch with paths into a value to a copy of it', () => {
    const engine = pick(modelOf("js').Decimal"));
    const patch = dynamic.parsePatch(
      '{"version":1,"patch":{"ops":[{"op":"replace","path":"/it/s","value":-1,"old":1},{"op":"replace","path":"/it/d/0","value":7,"old":1}]}}',
    );
    const ONE = new Decimal(1);
    expect(`${engine.apply({ it: ONE }, patch).it}`).toBe('-7');
    expect(`${engine.patched({ it: ONE }, patch).it}`).toBe('-7');
    const target = { it: ONE };
    expect(() => engine.apply(target, { ops: [...patch.ops, { op: 'remove', path: '/no' }] })).toThrow();
    expect([target.it === ONE, `${ONE}`]).toEqual([true, '1']);
  });

  test("refuses a path into a value's JSON form", () => {
    const patch = { ops: [{ op: 'add', path: '/it/c', value: 1 }] };
    expect(() => pick(modelOf('Map<string, number>')).apply({ it: Immutable.Map() }, patch)).toThrow(
      'replaces whole',
    );
  });

  test('builds a stored value by any example in the target, or by a registered class', () => {
    const engine = pick(compiled.lines);
    const line = (n) => ({ price: new Decimal(n) });
    const patch = dynamic.parsePatch(dynamic.stringifyPatch(engine.diff([], [line(2.5)])));
    expect(engine.patched([line(1)], patch)).toEqual([line(2.5), line(1)]);
    expect(() => engine.apply([], patch)).toThrow(/"\/0".*register\(Decimal, \{\}\)/);
  });

  test("shares React's elements, and compares what they render", () => {
    const Theme = createContext('light');
    const Show = memo(() => useContext(Theme));
    const tree = (value) => ({ it: createElement(Theme.Provider, { value }, createElement(Show)) });
    for (const engine of [pick(compiled.node), pick(compiled.element)]) {
      const patch = assertLawsBy(
        ({ it }) => renderToString(it),
        engine,
        () => tree('dark'),
        () => tree('dim'),
      );
      expect(steps(patch)).toEqual(['replace /it']);
      const original = tree('dark');
      expect(engine.clone(original).it).toBe(original.it);
      const provided = (context) => ({ it: createElement(context, { value: 1 }) });
      expect(engine.equal(provided(createContext(0)), provided(createContext(0)))).toBe(false);
    }
  });
});

test('a class that is registered by name builds stored values where the target has none', () => {
  const patch = dynamic.parsePatch(
    dynamic.stringifyPatch(dynamic.diff({}, { id: bson.Decimal128.fromString('1.5') })),
  );
  dynamic.register(bson.Decimal128, {});
  expect(dynamic.apply({}, patch).id).toEqual(bson.Decimal128.fromString('1.5'));
});

test.each([
  ["js').Decimal", '12.50', new Decimal(1), '12.5'],
  ['.ObjectId', 'b'.repeat(24), new bson.ObjectId(), 'b'.repeat(24)],
  ['.PlainDate', '2021-02-03', Polyfill.PlainDate.from('2020-01-01'), '2021-02-03'],
  ['.DateTime', '2020-01-02T10:00:00Z', luxon.DateTime.now(), luxon.DateTime.fromISO(day(2)).toJSON()],
  ['.Dayjs', day(2), dayjs(), day(2)],
])('a compiled apply takes the JSON form of a %s, and no other text', (type, json, example, expected) => {
  const write = (value) =>
    modelOf(type).patched({ it: example }, { ops: [{ op: 'replace', path: '/it', value }] });
  expect(Object.getPrototypeOf(write(json).it)).toBe(Object.getPrototypeOf(example));
  expect(write(json).it.toJSON()).toBe(expected);
  expect(() => write('nonsense')).toThrow(dynamic.ApplyError);
});

test('a compiled apply refuses a value of another class', () => {
  for (const value of [new Decimal(1), { bytes: Uint8Array.of(1) }]) {
    const patch = { ops: [{ op: 'replace', path: '/it', value }] };
    expect(() => modelOf('.Decimal128').apply({ it: bson.Decimal128.fromString('1') }, patch)).toThrow(
      dynamic.ApplyError,
    );
  }
});

test('a rule for a name at any depth changes no value object that has a field of that name', () => {
  const model = dynamic.model({ ignore: ['/**/e'] });
  const hundred = new Decimal(100);
  const result = model.apply({ it: new Decimal(10) }, model.diff({ it: new Decimal(10) }, { it: hundred }));
  expect([`${result.it}`, `${hundred}`]).toEqual(['100', '100']);
});

test('a stored value from a stranger passes for no other type, and builds no class with hooks', () => {
  const stored = dynamic.stringifyPatch(dynamic.diff({}, { it: new Decimal(1) }));
  for (const model of compiled.lenient)
    expect(() => model.apply({}, dynamic.parsePatch(stored))).toThrow(dynamic.ApplyError);

  let made = 0;
  class Connection {
    constructor() {
      made++;
    }
  }
  dynamic.register(Connection, { equal: Object.is });
  expect(() => dynamic.apply({}, dynamic.parsePatch(stored.replace('Decimal', 'Connection')))).toThrow(
    'no class at hand',
  );
  expect(made).toBe(0);
});

test('a class of your own that ignores a field is compared by its other fields', () => {
  const { Price, prices } = compiled;
  expect(prices.equal(new Price(1, 'a'), new Price(1, 'b'))).toBe(true);
});
