// What a long history costs: undoing all of it, and what compaction leaves of it. Needs --expose-gc.
import { Replica, Text } from '../../dist/crdt/src/index.js';
import { median } from '../median.js';
import { timed } from './timing.js';

const edits = {
  'writes of one field': (draft, n) => (draft.n = n + 1),
  keystrokes: (draft, n) => draft.text.insert(n, 'x'),
};

function undoMs(change, count) {
  const replica = new Replica({ n: 0, text: new Text() }, 'a');
  const deltas = Array.from({ length: count }, (_, n) => replica.edit((draft) => change(draft, n)));
  const [ms] = timed(() => deltas.reverse().forEach((delta) => replica.reverse(delta)));
  if (replica.value.n || replica.value.text.length) throw Error('undoing everything left something');
  return ms;
}

/** The sizes take turns. */
function measureUndo(change) {
  const rounds = Array.from({ length: 3 }, () => [undoMs(change, 4000), undoMs(change, 40_000)]);
  return { small: median(rounds.map(([ms]) => ms)), large: median(rounds.map(([, ms]) => ms)) };
}

function measureCompaction() {
  const heap = () => (globalThis.gc(), process.memoryUsage().heapUsed);
  const replica = new Replica({ x: 0, y: 0 }, 'a');
  const empty = heap();
  const measure = () => ({
    'heap KB': Math.round((heap() - empty) / 1000),
    'JSON bytes': JSON.stringify(replica).length,
  });
  for (let n = 1; n <= 200_000; n++) replica.edit((draft) => (draft[n % 2 ? 'x' : 'y'] = n));
  const before = measure();
  const [ms] = timed(() => replica.compact());
  if (replica.value.y !== 200_000) throw Error('compaction changed the value');
  return { before, after: { ...measure(), ms: Math.round(ms) } };
}

const compaction = measureCompaction();
const undo = Object.entries(edits).map(([name, change]) => ({ name, ...measureUndo(change) }));
console.log(JSON.stringify({ compaction, undo }));
