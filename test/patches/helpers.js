import { existsSync, readFileSync } from 'node:fs';
import { DeepError } from 'deep';
import { expect } from 'vitest';

/** A patch of these operations. */
export const patchOf = (...ops) => ({ ops });

/** The `DeepError` that `run` throws. */
export function errorOf(run) {
  try {
    run();
  } catch (error) {
    if (error instanceof DeepError) return error;
    throw error;
  }
  return expect.unreachable('nothing was thrown');
}

/** A file of outside test data, or `undefined` in a checkout that has none beside it. */
export function outsideData(name) {
  const file = new URL(`../../../shared/data/${name}`, import.meta.url);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** `leaf`, wrapped `depth` times. */
export function nested(depth, wrap = (inner) => ({ a: inner }), leaf = 1) {
  let value = leaf;
  for (let level = 0; level < depth; level++) value = wrap(value);
  return value;
}
