// A run's actor is a digest of a secret key. Whoever shows the key made the run, or was handed its snapshot, so a
// server can tell a replica's own edits from forged ones without keeping a list of owners.
import { sha256 } from './sha256.js';

/** Starts a run of the replica `nodeId`: the actor that signs its changes, and the key that proves it. */
export function newRun(nodeId: string): { actor: string; key: string } {
  const words = crypto.getRandomValues(new Uint32Array(3));
  const key = Array.from(words, (word) => word.toString(36).padStart(7, '0')).join('');
  return { actor: actorOf(nodeId, key), key };
}

/** The actor that `key` proves: the node id, `@`, and 52 bits of a digest of both. */
export function actorOf(nodeId: string, key: string): string {
  const [high, low] = sha256(new TextEncoder().encode(`${nodeId}@${key}`));
  return `${nodeId}@${((high >>> 12) * 2 ** 32 + low).toString(36)}`;
}
