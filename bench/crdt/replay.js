// Replays one trace with one contender, in a process of its own, and prints what it measured as JSON.
import { gzipSync } from 'node:zlib';
import { readTrace, replay } from '../../test/crdt/traces.js';
import { contenders } from './contenders.js';
import { timed } from './timing.js';

const [name, traceName] = process.argv.slice(2);
const trace = readTrace(traceName);
const contender = await contenders[name]();
const { create, receive, text, save, saveCompacted, load } = contender;

const [write, { updates, doc }] = timed(() => replay(trace, contender));
const [read, received] = timed(() => {
  const reader = create('reader');
  for (const update of updates) receive(reader, update);
  return text(reader);
});
const [saveMs, saved] = timed(() => save(doc));
const [loadMs, loaded] = timed(() => text(load(saved)));
const compacted = saveCompacted?.(doc);

const texts = [text(doc), received, loaded, text(load(compacted ?? saved))];
if (texts.some((each) => each !== trace.endContent))
  throw Error(`${name} ended ${traceName} with the wrong text`);

const times = { write, read, save: saveMs, load: loadMs };
const sizes = {
  update: Number((updates.reduce((sum, update) => sum + update.length, 0) / updates.length).toFixed(1)),
  snapshot: saved.length,
  gzipped: gzipSync(saved).length,
  compacted: compacted?.length ?? null,
  'compacted, gzipped': compacted ? gzipSync(compacted).length : null,
};
console.log(JSON.stringify({ times, sizes }));
