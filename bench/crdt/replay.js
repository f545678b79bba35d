// Replays seph-blog1 with one contender, in a process of its own, and prints what it measured as JSON.
import { gzipSync } from 'node:zlib';
import { readTrace } from '../../test/crdt/traces.js';
import { contenders } from './contenders.js';
import { SLOW_MS, timed } from './timing.js';

const name = process.argv[2];
const { txns, endContent } = readTrace('seph-blog1');
const { replay, text, save, load, wire = (update) => update } = await contenders[name]();

// Every hundredth update is kept, to be measured afterwards.
const samples = [];
let updates = 0;
const send = (update) => updates++ % 100 || samples.push(update);

const [replayMs, doc] = timed(() => replay(txns, send));
const saved = save(doc);
const [loadMs, loaded] = timed(() => text(load(saved)));
if (text(doc) !== endContent || loaded !== endContent) throw Error(`${name} ended with the wrong text`);

// The first replay includes the engine's compiling of the code. A slow one isn't worth repeating.
const [warmMs] = replayMs > SLOW_MS ? [] : timed(() => replay(txns, () => {}));

const updateBytes =
  samples.reduce((sum, update) => sum + Buffer.byteLength(wire(update)), 0) / samples.length;
console.log(
  JSON.stringify({ replayMs, warmMs, loadMs, updates, updateBytes, gzipped: gzipSync(saved).length }),
);
