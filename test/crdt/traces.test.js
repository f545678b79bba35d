import { Replica, Text } from 'deep/crdt';
import { describe, expect, test } from 'vitest';
import { sent } from './support.js';
import { hasTraces, readTrace, type } from './traces.js';

const start = (id) => new Replica({ text: new Text() }, id);

describe.skipIf(!hasTraces)('editing traces', () => {
  test.each(['seph-blog1', 'sveltecomponent'])('%s replays by edits, deltas and a snapshot', (name) => {
    const { txns, endContent } = readTrace(name);
    const [writer, reader] = [start('writer'), start('reader')];
    for (const txn of txns) reader.applyDelta(writer.edit((draft) => type(draft.text, txn)));
    for (const replica of [writer, reader, Replica.fromJSON(sent(reader))]) {
      expect(replica.value.text.toString()).toBe(endContent);
    }
  });

  test('friendsforever replays, with each writer seeing only what it saw then', () => {
    const { txns, endContent, numAgents } = readTrace('friendsforever');
    const agents = Array.from({ length: numAgents }, (_, id) => ({
      replica: start(`${id}`),
      seen: new Set(),
    }));
    const deltas = [];
    for (const [index, txn] of txns.entries()) {
      const { replica, seen } = agents[txn.agent];
      // Newest first, so that most deltas come before those that they depend on.
      for (const ancestors = [...txn.parents]; ancestors.length;) {
        const ancestor = ancestors.pop();
        if (seen.has(ancestor)) continue;
        seen.add(ancestor);
        replica.applyDelta(deltas[ancestor]);
        ancestors.push(...txns[ancestor].parents);
      }
      deltas.push(replica.edit((draft) => type(draft.text, txn)));
      seen.add(index);
    }
    for (const { replica } of agents) {
      for (const other of agents) replica.merge(other.replica);
      expect(replica.value.text.toString()).toBe(endContent);
    }
  });
});
