// Data with cycles: back-references, and objects that are also the keys of Maps and the members of Sets.
import * as dynamic from 'deep';
import { describe, expect, test } from 'vitest';
import { randomFrom, range } from '../diffs/support.js';
import { compileModule, enginesWith } from './support.js';

const RUNS = 500;

const { graphs, trees, owners } = compileModule(`
  interface Node { id: number; level: number; next?: Node; peers?: Set<Node>; links?: Map<Node, number | Node> }
  interface Graph { self?: Graph; nodes: Node[]; root: Graph }
  export const graphs = deep.model<Graph>();
  interface Tree { name: string; parent?: Tree; top?: Tree; children: Tree[] }
  export const trees = deep.model<Tree>();
  interface Owner { /** @deep ignore */ secret: string; items: { owner: Owner }[]; notes: { about: unknown }[] }
  export const owners = deep.model<Owner>();`);

/** A graph of a few nodes. With `isEdited`, it is the same graph with some levels changed and some entries gone. */
function randomGraph(seed, isEdited) {
  const [random, randomEdit] = [randomFrom(seed * 7919), randomFrom(seed)];
  const edits = () => isEdited && !randomEdit(4);
  const nodes = range(2 + random(4)).map((id) => ({ id, level: edits() ? 1 : 0 }));
  const anyNode = () => nodes[random(nodes.length)];
  const anyKey = () =>
    random(2) ? anyNode() : { id: 10 + random(100), level: 0, ...(random(2) && { next: anyNode() }) };
  const some = (create) =>
    range(1 + random(3))
      .map(create)
      .filter(() => !edits());
  for (const node of nodes) {
    if (!random(3)) node.next = anyNode();
    if (!random(4)) node.peers = new Set(some(anyKey));
    if (!random(4)) node.links = new Map(some(() => [anyKey(), random(2) ? anyNode() : Number(edits())]));
  }
  const graph = {};
  if (random(2)) graph.self = graph;
  return Object.assign(graph, { nodes: nodes.filter(() => random(2)), root: graph });
}

/** A value spelt out to some depth, with the entries of Maps and Sets in a fixed order. */
function unfold(value, depth = 9) {
  if (typeof value !== 'object') return String(value);
  if (!depth) return '…';
  const inner = (item) => unfold(item, depth - 1);
  if (value instanceof Set) return `<${[...value].map(inner).sort()}>`;
  const entries = value instanceof Map ? [...value] : Object.entries(value);
  return `{${entries.map((entry) => entry.map(inner).join(':')).sort()}}`;
}

test.each(enginesWith(graphs))('random graphs are patched and restored by the %s engine', (_name, engine) => {
  const show = ({ nodes }) => unfold(nodes);
  let withOperationsInside = 0;
  for (let seed = 1; seed <= RUNS; seed++) {
    const [makeA, makeB] = [seed % 2, 1 - (seed % 2)].map((isEdited) => () => randomGraph(seed, isEdited));
    const patch = engine.diff(makeA(), makeB());
    for (const routine of [engine.apply, engine.patched]) {
      const result = routine(makeA(), patch);
      expect(show(result), `seed ${seed}`).toBe(show(makeB()));
      expect(result.root, `seed ${seed}`).toBe(result);
      expect(show(routine(makeB(), dynamic.reverse(patch))), `seed ${seed}`).toBe(show(makeA()));
    }
    if (patch.ops[0]?.path) withOperationsInside++;
  }
  expect(withOperationsInside).toBeGreaterThan(RUNS / 20);
});

/** A tree from `[name, ...children]`, in which each node knows its parent and the root. */
function treeOf([name, ...children], create = () => ({}), parent = undefined) {
  const node = Object.assign(create(), { name }, parent && { parent, top: parent.top ?? parent });
  return Object.assign(node, { children: children.map((child) => treeOf(child, create, node)) });
}

/** The reverse of `treeOf`. It checks each link on the way. */
function outlineOf(node, top = node) {
  for (const child of node.children) {
    expect(child.parent).toBe(node);
    expect(child.top).toBe(top);
  }
  return [node.name, ...node.children.map((child) => outlineOf(child, top))];
}

describe.each(enginesWith(trees))('a tree with back-references, in the %s engine', (_name, engine) => {
  const before = ['root', ['a', ['a1']], ['b']];
  class Node {}

  test.each([
    ['a child', ['root', ['a', ['a1']], ['b'], ['c']]],
    ['a first child, deep down', ['root', ['a', ['a1', ['new']]], ['b']]],
    ['a subtree', ['root', ['a', ['a1']], ['b', ['b1', ['b2'], ['b3']]]]],
    ['several children, among other changes', ['top', ['z'], ['a', ['a0'], ['a1']], ['b', ['b1']], ['c']]],
    ['children that are equal', ['root', ['a', ['a1']], ['b', ['x'], ['x']]]],
  ])('keeps its links when it gains and loses %s', (_change, after) => {
    for (const create of [undefined, () => new Node()]) {
      const patch = engine.diff(treeOf(before, create), treeOf(after, create));
      for (const routine of [engine.apply, engine.patched]) {
        expect(outlineOf(routine(treeOf(before, create), patch))).toEqual(after);
        expect(outlineOf(routine(treeOf(after, create), dynamic.reverse(patch)))).toEqual(before);
      }
    }
  });

  test('keeps them through stored patches in turn, which compose refuses', () => {
    const history = [before, [...before, ['c']], ['renamed', ...before.slice(1), ['c']]];
    const patches = [0, 1].map((step) => engine.diff(treeOf(history[step]), treeOf(history[step + 1])));
    const tree = treeOf(before);
    for (const patch of patches)
      engine.apply(tree, dynamic.parsePatch(dynamic.stringifyPatch(patch), { allowCycles: true }));
    expect(outlineOf(tree)).toEqual(history[2]);
    expect(() => dynamic.compose(patches)).toThrow('patch 0 has a value at "/children/2" that points back');
  });

  test('is not taken for another parent that holds the same child', () => {
    const after = treeOf(before);
    after.children.push(treeOf(['other', ['x'], ['y'], ['z']]).children[2]);
    const result = engine.apply(treeOf(before), engine.diff(treeOf(before), after));
    expect(result.children[2].parent.name).toBe('other');
  });
});

test.each([
  ['a number', 1],
  ['a symbol', Symbol('key')],
  ['an object', { id: 1 }],
  ['an object with no prototype', Object.create(null)],
])("a Map's new entry points back to the real owner, where its key is %s", (_kind, key) => {
  const ownerOf = (...keys) => {
    const owner = {};
    return Object.assign(owner, { self: owner, byKey: new Map(keys.map((each) => [each, { owner }])) });
  };
  const result = dynamic.apply(ownerOf(), dynamic.diff(ownerOf(), ownerOf(key)));
  expect([...result.byKey.values()].map(({ owner }) => owner === result)).toEqual([true]);
});

test('a back-reference leads to an object with tags only from a position of its type', () => {
  const withEntry = (list, link) => {
    const mirror = { items: [], notes: [] };
    const value = { [link]: mirror };
    mirror[list].push(value);
    const patch = { ops: [{ op: 'add', path: `/${list}/0`, value }], cyclic: true };
    return owners.apply({ secret: 'hidden', items: [], notes: [] }, patch);
  };
  const owner = withEntry('items', 'owner');
  expect(owner.items[0].owner).toBe(owner);
  expect(withEntry('notes', 'about').notes[0].about).not.toHaveProperty('secret');
});

// With a walk of the catalogue for each key, this runs out of time.
test('a Map is diffed entry by entry, though its 15,000 keys share a large object', () => {
  class Ref {
    constructor(id, catalogue) {
      Object.assign(this, { id, catalogue });
    }
    [dynamic.keySymbol]() {
      return `${this.id}`;
    }
  }
  const stock = (count) => {
    const catalogue = range(15_000).map((id) => ({ id }));
    const counts = new Map(catalogue.map(({ id }) => [new Ref(id, catalogue), count]));
    const root = { root: null, counts };
    return Object.assign(root, { root });
  };
  const { ops } = dynamic.diff(stock(1), stock(2));
  expect(ops).toHaveLength(15_000);
  expect(ops.at(-1)).toMatchObject({ op: 'replace', path: '/counts/14999', old: 1, value: 2 });
});
