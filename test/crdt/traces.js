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
