// Documents, reactive stores and messages, whose state lies behind accessors or on a prototype.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { create, equals } from '@bufbuild/protobuf';
import { EnumValueDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import * as dynamic from 'deep';
import * as mobx from 'mobx';
import mongoose from 'mongoose';
import protobuf from 'protobufjs';
import { compileModule as compileRunes } from 'svelte/compiler';
import { describe, expect, test } from 'vitest';
import * as vue from 'vue';
import { assertLawsBy, compileModule, enginesWith, steps } from './support.js';

mobx.configure({ enforceActions: 'never' });

const compiled = compileModule(`
  import type { HydratedDocument, Types } from 'mongoose';
  import type { ComputedRef, Ref } from 'vue';
  interface User {
    name: string; nick?: string; home: { city: string; zip: number }; tags: string[];
    lines: { /** @deep key */ _id: Types.ObjectId; count: number }[]; scores: Map<string, number>; extra: { a: number[] };
  }
  export const user = deep.model<User>();
  export const hydrated = deep.model<HydratedDocument<User>>();
  export const refs = deep.model<{ count: Ref<number>; list: Ref<{ n: number }[]>; twice: ComputedRef<number> }>();
  export const store = deep.model<{ n: number; list: number[]; readonly twice: number; note?: string }>();
  export const derived = deep.model<{ items: number[]; readonly doubled: number[]; readonly sum: number }>();
  export const todo = deep.model<{ done: boolean; tags: string[]; title: string }>();
  export const value = deep.model<import('@bufbuild/protobuf/wkt').EnumValueDescriptorProto>();
  export const message = deep.model<{ text: string; list: number[] }>();
  export const shape = deep.model<{ it: { kind: 'circle'; r: number } | { kind: 'box'; w: number } }>();`);

const replace = (path, value) => ({ ops: [{ op: 'replace', path, value }] });

describe.each([...enginesWith(compiled.user), ['compiled for HydratedDocument', compiled.hydrated]])(
  'Mongoose, %s',
  (name, engine) => {
    const schema = new mongoose.Schema(
      {
        name: String,
        nick: String,
        secret: String,
        home: { city: String, zip: Number },
        tags: [String],
        lines: [{ count: Number }],
        scores: { type: Map, of: Number },
        extra: mongoose.Schema.Types.Mixed,
      },
      { toJSON: { transform: ({ name }) => ({ name }) } },
    );
    const User = mongoose.model(name, schema);
    const id = (digit) => new mongoose.Types.ObjectId(`${digit}`.repeat(24));
    const data = (n) => ({
      _id: id(0),
      name: `name ${n}`,
      ...(n === 2 && { nick: 'two' }),
      home: { city: `city ${n}`, zip: 1 },
      tags: n === 1 ? ['a'] : ['a', 'b', 'c'],
      lines: [
        { _id: id(1), count: n },
        { _id: id(n + 1), count: 0 },
      ],
      scores: { go: n },
      extra: { a: [n] },
    });
    const doc = (n) => User.hydrate(data(n));
    const show = (user) =>
      JSON.stringify([
        user.name,
        user.nick,
        user.home.city,
        user.tags,
        user.lines.map((line) => [line._id, line.count]),
        [...user.scores],
        user.extra,
      ]);

    test('keeps the laws, and no path names its machinery', () => {
      const patch = assertLawsBy(
        show,
        engine,
        () => doc(1),
        () => doc(2),
      );
      expect(steps(patch).join()).not.toMatch(/\$|_doc/);
    });

    test('would save what a patch has changed, and nothing else', () => {
      const target = engine.apply(doc(1), engine.diff(doc(1), doc(2)));
      expect(target.toObject({ flattenMaps: true })).toEqual(data(2));
      for (const path of ['name', 'nick', 'home.city', 'tags', 'lines', 'scores', 'extra'])
        expect(target.isModified(path), path).toBe(true);
      expect(target.isModified('home.zip')).toBe(false);
      expect(engine.apply(doc(1), replace('/extra/a/0', 5)).getChanges()).toEqual({
        $set: { extra: { a: [5] } },
      });
      expect(engine.apply(doc(2), { ops: [{ op: 'remove', path: '/nick' }] }).getChanges()).toEqual({
        $unset: { nick: 1 },
      });
    });

    test('a merge patch goes into nested paths', () => {
      const target = doc(1);
      engine.apply(target, dynamic.fromMergePatch({ home: { city: 'Leeds' } }, target));
      expect(target.getChanges()).toEqual({ $set: { 'home.city': 'Leeds' } });
    });

    test('neither a clone nor a patched copy writes through', () => {
      const original = doc(1);
      const copy = engine.clone(original);
      copy.name = copy.home.city = 'changed';
      copy.tags.push('changed');
      copy.lines[0].count = copy.extra.a[0] = 9;
      copy.scores.set('go', 9);
      engine.patched(original, engine.diff(original, doc(2)));
      expect([show(original), original.modifiedPaths()]).toEqual([show(doc(1)), []]);
    });

    if (name === 'dynamic') {
      test('a field that toJSON hides is compared, and a copy is a document', () => {
        const hidden = User.hydrate({ ...data(1), secret: 's' });
        expect(steps(dynamic.diff(doc(1), hidden))).toEqual(['add /secret']);
        expect(dynamic.clone(hidden)).toBeInstanceOf(User);
        const changes = dynamic
          .patched(doc(1), { ops: [{ op: 'add', path: '/tags/-', value: 'z' }] })
          .getChanges();
        expect(changes.$set).toEqual({ tags: ['a', 'z'] });
      });

      test('a path into its store still applies, but not past a rule', () => {
        expect(dynamic.apply(doc(1), replace('/_doc/name', 'old')).name).toBe('old');
        const guarded = dynamic.model({ readonly: ['/name'] });
        for (const path of ['/name', '/_doc/name'])
          expect(() => guarded.apply(doc(1), replace(path, 'x'))).toThrow(dynamic.ApplyError);
        expect(() => guarded.apply(doc(1), replace('', data(2)))).toThrow('readonly');
        expect(guarded.apply(doc(1), replace('/home/zip', 2)).home.zip).toBe(2);
      });

      test('no path reaches what all documents share', () => {
        expect(() => dynamic.apply(doc(1), replace('/schema/options/strict', false))).toThrow(
          dynamic.ApplyError,
        );
        expect(schema.options.strict).toBe(true);
      });
    }
  },
);

describe.each(enginesWith(compiled.refs))("Vue's refs, %s", (_name, engine) => {
  const state = (n) => {
    const count = vue.ref(n);
    return { count, list: vue.ref([{ n }]), twice: vue.computed(() => count.value * 2) };
  };

  test('are patched through `value`, which wakes their watchers', () => {
    const target = state(1);
    const seen = [];
    vue.watchSyncEffect(() => seen.push(`${target.twice.value} ${target.list.value[0].n}`));
    expect(engine.equal(target, state(1))).toBe(true);
    const patch = engine.diff(target, state(2));
    expect(steps(patch)).toEqual(['replace /count/value', 'replace /list/value/0/n', 'replace /twice/value']);
    engine.apply(target, dynamic.asStrict(patch));
    expect(seen).toEqual(['2 1', '4 1', '4 2']);
  });

  test('a copy is a ref of its own', () => {
    const original = state(1);
    let runs = 0;
    vue.watchSyncEffect(() => (runs += original.count.value + original.list.value[0].n));
    const copy = engine.clone(original);
    copy.count.value = copy.list.value[0].n = 5;
    const result = engine.patched(original, replace('/list/value/0/n', 7));
    expect([vue.isRef(copy.count), vue.isRef(result.list), result.list.value, runs]).toEqual([
      true,
      true,
      [{ n: 7 }],
      2,
    ]);
  });
});

describe.each(enginesWith(compiled.store))('stores, %s', (_name, engine) => {
  const fields = (n) => ({
    n,
    list: [0, n],
    ...(n === 2 && { note: 'two' }),
    get twice() {
      return this.n * 2;
    },
  });
  class Store {
    note = undefined;
    constructor(n) {
      Object.assign(this, { n, list: [0, n], note: fields(n).note });
      mobx.makeAutoObservable(this);
    }
    get twice() {
      return this.n * 2;
    }
  }
  const STORES = [
    ['reactive', (n) => vue.reactive(fields(n)), vue.watchSyncEffect],
    ['observable', (n) => mobx.observable(fields(n)), mobx.autorun],
    ['makeAutoObservable', (n) => new Store(n), mobx.autorun],
  ];

  test.each(STORES)('%s sees a patch', (_kind, make, watch) => {
    const show = ({ n, list, note }) => `${n} ${list} ${note}`;
    assertLawsBy(
      show,
      engine,
      () => make(1),
      () => make(2),
    );
    const target = make(1);
    let seen;
    watch(() => (seen = `${show(target)} ${target.twice}`));
    const patch = engine.diff(target, make(2));
    engine.apply(target, patch);
    expect(seen).toBe('2 0,2 two 4');
    engine.apply(target, dynamic.reverse(patch));
    expect(seen).toBe('1 0,1 undefined 2');
    engine.apply(target, patch);
    expect(seen).toBe('2 0,2 two 4');
  });
});

describe.each(enginesWith(compiled.derived))('a derived getter, %s', (_name, engine) => {
  const of = (...items) => ({
    items,
    get doubled() {
      return this.items.map((n) => n * 2);
    },
    get sum() {
      return this.items.reduce((sum, n) => sum + n, 0);
    },
  });

  test('follows from the rest of the patch', () => {
    assertLawsBy(
      JSON.stringify,
      engine,
      () => of(1, 2, 3),
      () => of(4),
    );
  });

  test('is never written, and a patch that needs it written is refused', () => {
    const target = of(1);
    const patch = { ops: [...replace('/items/0', 2).ops, ...replace('/sum', 9).ops] };
    expect(() => engine.apply(target, patch)).toThrow(/"\/sum".*getter with no setter/);
    expect(target.items).toEqual([1]);
  });
});

const runes = await (async () => {
  const source = `export class Todo {
    done = $state(false);
    tags = $state([]);
    label = $derived(this.title + (this.done ? '!' : ''));
    constructor(title) { this.title = title; }
  }
  export class Table {
    rows = $state.raw([1]);
    count = $derived(this.rows.length);
  }
  export const watch = (effect) => $effect.root(() => { $effect(effect); });`;
  const folder = mkdtempSync(fileURLToPath(new URL('../../node_modules/.svelte-', import.meta.url)));
  try {
    writeFileSync(join(folder, 'todo.mjs'), compileRunes(source, { filename: 'todo.svelte.js' }).js.code);
    return await import(pathToFileURL(join(folder, 'todo.mjs')).href);
  } finally {
    rmSync(folder, { recursive: true });
  }
})();

describe.each(enginesWith(compiled.todo))("a class with Svelte's runes, %s", (name, engine) => {
  const todo = (n) => Object.assign(new runes.Todo(`${n}`), { done: n === 2, tags: Array(n).fill('a') });

  test('keeps the laws, and what it derives follows a patch', () => {
    const patch = assertLawsBy(
      ({ done, tags, title }) => [done, [...tags], title],
      engine,
      () => todo(1),
      () => todo(2),
    );
    expect(steps(patch).sort()).toEqual(['add /tags/1', 'replace /done', 'replace /title']);
    const target = todo(1);
    expect(target.label).toBe('1');
    expect(engine.apply(target, patch).label).toBe('2!');
    if (name === 'dynamic') expect(engine.clone(target).label).toBe('2!');
  });
});

test("what derives from Svelte's raw state follows a change inside it", () => {
  const table = new runes.Table();
  expect(table.count).toBe(1);
  expect(dynamic.apply(table, { ops: [{ op: 'add', path: '/rows/-', value: 2 }] }).count).toBe(2);
});

describe('defaults on a prototype', () => {
  test.each(enginesWith(compiled.value))('of protobuf-es, %s', (_name, engine) => {
    const make = (fields) => () => create(EnumValueDescriptorProtoSchema, fields);
    const show = ({ name, number }) => [name, number];
    assertLawsBy(show, engine, make({}), make({ name: 'x' }));
    for (const other of [dynamic, compiled.value]) {
      const patch = other.diff(make({ number: 1 })(), make({ name: 'x' })());
      expect(show(engine.apply(make({ number: 1 })(), patch))).toEqual(['x', 0]);
    }
    expect(equals(EnumValueDescriptorProtoSchema, engine.clone(make({})()), make({})())).toBe(true);
  });

  test.each(enginesWith(compiled.message))(
    'of protobuf.js, whose empty list all messages share, %s',
    (_name, engine) => {
      const Message = protobuf
        .parse('syntax = "proto3"; message M { string text = 1; repeated int32 list = 2; }')
        .root.lookupType('M');
      const bare = () => Object.create(Message.ctor.prototype);
      assertLawsBy(
        ({ text, list }) => [text, [...list]],
        engine,
        bare,
        () => Message.create({ text: 'a', list: [1] }),
      );
      expect(bare().list).toEqual([]);
    },
  );

  test.each(enginesWith(compiled.shape))('that tell the variant, %s', (_name, engine) => {
    class Circle {
      constructor(r) {
        this.r = r;
      }
      get kind() {
        return 'circle';
      }
    }
    function Box(w) {
      this.w = w;
    }
    Box.prototype.kind = 'box';
    const show = ({ it }) => [it.kind, it.r, it.w];
    expect(
      steps(
        assertLawsBy(
          show,
          engine,
          () => ({ it: new Circle(1) }),
          () => ({ it: new Circle(2) }),
        ),
      ),
    ).toEqual(['replace /it/r']);
    assertLawsBy(
      show,
      engine,
      () => ({ it: new Circle(1) }),
      () => ({ it: new Box(1) }),
    );
  });
});

test("a setter can't be used to get round a rule on its field", () => {
  class Account {
    _role = 'user';
    _name = 'a';
    get role() {
      return this._role;
    }
    set role(role) {
      this._role = role;
    }
    get name() {
      return this._name;
    }
    set name(name) {
      this._name = name;
    }
  }
  const { apply } = dynamic.model({ readonly: ['/_role'] });
  expect(() => apply(new Account(), replace('/role', 'admin'))).toThrow('has a rule');
  expect({ ...apply(new Account(), replace('/name', 'b')) }).toEqual({ _role: 'user', _name: 'b' });
});
