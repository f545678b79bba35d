// What acts as a Map, a Set or an array, and the web's own containers.
import * as dynamic from 'deep';
import { createDraft, enableMapSet, produce } from 'immer';
import * as mobx from 'mobx';
import { proxy } from 'valtio/vanilla';
import { proxyMap, proxySet } from 'valtio/vanilla/utils';
import { describe, expect, test } from 'vitest';
import * as vue from 'vue';
import { SvelteDate, SvelteMap, SvelteSet } from '../../node_modules/svelte/src/reactivity/index-client.js';
import { assertLawsBy, compileModule, enginesWith, steps } from './support.js';

enableMapSet();
mobx.configure({ enforceActions: 'never' });

const compiled = compileModule(`
  type Item = { n: number };
  export const state = deep.model<{ map: Map<string, Item>; set: Set<number>; list: Item[] }>();
  export const observable = deep.model<{
    map: import('mobx').ObservableMap<string, Item>; set: import('mobx').ObservableSet<number>; list: import('mobx').IObservableArray<Item>;
  }>();
  export const date = deep.model<{ at: Date }>();
  export const web = deep.model<{ headers: Headers; form: FormData }>();`);

const plain = (n) => ({
  map: new Map([
    ['a', { n }],
    [`b${n}`, { n: 0 }],
  ]),
  set: new Set([0, n]),
  list: [{ n }],
});
const rebuilt =
  (toMap, toSet) =>
  ({ map, set, list }) => ({ map: toMap(map), set: toSet(set), list });
const show = ({ map, set, list }) => JSON.stringify([[...map].sort(), [...set].sort(), list]);

const LOOKALIKES = [
  ['MobX', mobx.observable],
  ['Vue', vue.reactive],
  ['Immer', createDraft],
  ['Valtio', (state) => proxy(rebuilt(proxyMap, proxySet)(state))],
  [
    'Svelte',
    rebuilt(
      (map) => new SvelteMap(map),
      (set) => new SvelteSet(set),
    ),
  ],
];

describe.each(LOOKALIKES)("%s's collections", (_library, wrap) => {
  const engines = [...enginesWith(compiled.state), ["compiled for MobX's types", compiled.observable]];

  test.each(engines)('change by entry, and equal the real ones, %s', (_name, engine) => {
    const patch = assertLawsBy(
      show,
      engine,
      () => wrap(plain(1)),
      () => wrap(plain(2)),
    );
    expect(steps(patch)).toEqual(steps(engine.diff(plain(1), plain(2))));
    expect(engine.diff(wrap(plain(1)), plain(1)).ops).toEqual([]);
  });

  test.each(engines)('are not written through a clone, %s', (_name, engine) => {
    const original = wrap(plain(1));
    const copy = engine.clone(original);
    copy.map.get('a').n = copy.list[0].n = 9;
    copy.map.set('c', { n: 9 });
    copy.set.add(9);
    copy.list.push({ n: 9 });
    expect(show(original)).toBe(show(plain(1)));
  });
});

describe.each(enginesWith(compiled.state))('the %s engine', (_name, engine) => {
  test('patches an observable where its observers see it, and a draft for Immer to finish', () => {
    const patch = engine.diff(plain(1), plain(2));
    const store = mobx.observable(plain(1));
    let seen;
    mobx.autorun(() => (seen = show(store)));
    engine.apply(store, patch);
    expect(seen).toBe(show(plain(2)));

    const base = plain(1);
    expect([produce(base, (draft) => void engine.apply(draft, patch)), base]).toEqual([plain(2), plain(1)]);
  });
});

test.each(enginesWith(compiled.date))("Svelte's Date is a Date to the %s engine", (_name, engine) => {
  assertLawsBy(
    ({ at }) => at.getTime(),
    engine,
    () => ({ at: new SvelteDate(1) }),
    () => ({ at: new SvelteDate(2) }),
  );
});

test('a subclass with fields of its own keeps its class', () => {
  class Tally extends Map {
    start = 0;
    get(key) {
      return super.get(key) ?? this.start;
    }
  }
  expect(dynamic.clone(new Tally()).get('a')).toBe(0);
  expect(dynamic.equal(new Tally(), Object.assign(new Tally(), { start: 1 }))).toBe(false);
});

describe.each(enginesWith(compiled.web))('Headers and FormData, %s', (_name, engine) => {
  const file = new File(['text'], 'a.txt');
  const request = (n) => {
    const form = new FormData();
    for (let count = 0; count <= n; count++) form.append('tag', `${count}`);
    form.append(n === 1 ? 'first' : 'second', file);
    return {
      headers: new Headers([
        ['Accept', `${n}`],
        ['set-cookie', 'a=1'],
        ['set-cookie', `b=${n}`],
      ]),
      form,
    };
  };
  const showRequest = ({ headers, form }) => [
    [...headers],
    [...form].map(([name, item]) => `${name} ${item.name ?? item}`).sort(),
  ];

  test('change by name', () => {
    expect(
      steps(
        assertLawsBy(
          showRequest,
          engine,
          () => request(1),
          () => request(2),
        ),
      ),
    ).toEqual([
      'replace /headers/accept',
      'replace /headers/set-cookie',
      'remove /form/first',
      'replace /form/tag',
      'add /form/second',
    ]);
  });

  test('refuse what they would turn into text, or reject', () => {
    const target = request(1);
    for (const [path, value] of [
      ['/headers/a', { n: 1 }],
      ['/headers/a b', 'c'],
      ['/headers/accept', ['a', 'b\nc']],
      ['/form/tag/0', 'x'],
    ])
      expect(() => engine.apply(target, { ops: [{ op: 'add', path, value }] }), path).toThrow(
        dynamic.ApplyError,
      );
    expect(showRequest(target)).toEqual(showRequest(request(1)));
  });
});

test('a rule on a header holds however the path spells its name', () => {
  const { apply, clone } = dynamic.model({ ignore: ['/authorization'] });
  const headers = new Headers({ Authorization: 'secret' });
  expect(() => apply(headers, { ops: [{ op: 'remove', path: '/AUTHORIZATION' }] })).toThrow('ignored');
  expect([...clone(headers)]).toEqual([]);
});
