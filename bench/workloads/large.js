// The workloads that grow: `scale` multiplies both the data and the number of changes.
import { sampleOf, times } from './support.js';

export function rowsSample({ below, words }, scale) {
  const count = 10_000 * scale;
  const row = (id) => ({ id, name: words(3), price: below(1e5) / 100, stock: below(500), active: !below(2) });
  return sampleOf({ rows: times(count, row) }, ({ rows }) => {
    for (let index = 0; index < count / 100; index++) {
      rows[below(rows.length)].stock++;
      rows.splice(below(rows.length), 0, row(count + index));
      rows.splice(below(rows.length), 0, ...rows.splice(below(rows.length), 1));
    }
  });
}

/** A tree of exactly `size` nodes. */
function makeTree(random, size) {
  const { below, pick, words } = random;
  if (size === 1) return below(2) ? { kind: 'number', value: below(1000) } : { kind: 'name', name: words(1) };
  const isCall = size === 2 || !below(3);
  const count = isCall ? Math.min(3, size - 1) : 2;
  const children = times(count, (index) => makeTree(random, Math.floor((size - 1 + index) / count)));
  if (isCall) return { kind: 'call', callee: words(1), args: children };
  return { kind: 'binary', operator: pick(['+', '-', '*']), left: children[0], right: children[1] };
}

const leavesOf = (node) =>
  node.args?.flatMap(leavesOf) ?? (node.left ? [...leavesOf(node.left), ...leavesOf(node.right)] : [node]);

export function treeSample(random, scale) {
  return sampleOf(makeTree(random, 10_000 * scale), (tree) => {
    const leaves = leavesOf(tree);
    for (let index = 0; index < leaves.length / 100; index++) {
      const leaf = random.pick(leaves);
      if (leaf.kind === 'number') leaf.value++;
      else leaf.name += '2';
    }
  });
}

function makeGeometry({ below }, index) {
  const position = () => [below(36e6) / 1e5 - 180, below(18e6) / 1e5 - 90];
  if (index % 3 === 0) return { type: 'Point', coordinates: position() };
  const line = times(10 + below(20), position);
  if (index % 3 === 1) return { type: 'LineString', coordinates: line };
  return { type: 'Polygon', coordinates: [[...line, line[0]]] };
}

const firstPosition = (nested) => (Array.isArray(nested[0]) ? firstPosition(nested[0]) : nested);

export function geoSample(random, scale) {
  const feature = (index) => ({
    type: 'Feature',
    geometry: makeGeometry(random, index),
    properties: { name: random.words(2), population: random.below(1e6) },
  });
  return sampleOf({ type: 'FeatureCollection', features: times(1000 * scale, feature) }, ({ features }) => {
    for (let index = 0; index < features.length / 100; index++) {
      random.pick(features).properties.population++;
      firstPosition(random.pick(features).geometry.coordinates)[0] += 0.5;
    }
  });
}

export function recordSample({ below, words }, scale) {
  const count = 10_000 * scale;
  const account = () => ({ owner: words(2), balance: below(1e6) });
  const keyOf = (index) => `account-${index}`;
  return sampleOf(Object.fromEntries(times(count, (index) => [keyOf(index), account()])), (accounts) => {
    for (let index = 0; index < count / 100; index++) accounts[keyOf(below(count))].balance++;
    for (let index = 0; index < count / 1000; index++) {
      delete accounts[keyOf(below(count))];
      accounts[keyOf(count + index)] = account();
    }
  });
}
