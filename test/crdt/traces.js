// Editing traces from josephg/editing-traces, by Joseph Gentle (CC BY 4.0). They are not part of this repository.
import { existsSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

const folder = new URL('../../../shared/data/editing-traces/', import.meta.url);

export const hasTraces = existsSync(folder);

export function readTrace(name) {
  return JSON.parse(gunzipSync(readFileSync(new URL(`${name}.json.gz`, folder))));
}

/** Performs one transaction of a trace on anything with `delete(index, length)` and `insert(index, text)`. */
export function type(text, { patches }) {
  for (const [position, deleted, inserted] of patches) {
    if (deleted) text.delete(position, deleted);
    if (inserted) text.insert(position, inserted);
  }
}

/**
 * Replays a trace, with each writer seeing only what it saw then. `edit(doc, txn)` gives an update, and
 * `receive(doc, update)` gives it to another writer. Gives all the updates, and the document that made the last.
 */
export function replay({ txns, numAgents = 1 }, { create, edit, receive }) {
  const agents = Array.from({ length: numAgents }, (_, index) => ({
    doc: create(`writer${index}`),
    seen: new Set(),
  }));
  const updates = [];
  for (const txn of txns) {
    const { doc, seen } = agents[txn.agent ?? 0];
    if (txn.parents) {
      for (const index of unseenAncestors(txns, txn, seen)) receive(doc, updates[index]);
      seen.add(updates.length);
    }
    updates.push(edit(doc, txn));
  }
  return { updates, doc: agents[txns.at(-1).agent ?? 0].doc };
}

function unseenAncestors(txns, { parents }, seen) {
  const found = [];
  for (const stack = [...parents]; stack.length;) {
    const index = stack.pop();
    if (seen.has(index)) continue;
    seen.add(index);
    found.push(index);
    stack.push(...txns[index].parents);
  }
  return found.sort((a, b) => a - b);
}
