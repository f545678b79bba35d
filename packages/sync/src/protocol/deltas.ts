// Deltas and snapshots as bytes, which is how they travel and how they are stored.
import {
  decodeDelta,
  decodeSnapshot,
  encodeDelta,
  encodeSnapshot,
  Replica,
  type Version,
} from '../../../crdt/src/index.js';
import { advance } from './versions.js';

/** Compressing would hold up every other document of a server, and a message's size would no longer bound its cost. */
const PLAIN = { compress: false };

/** A delta that isn't empty. */
export interface Changes {
  readonly bytes: Uint8Array;
  /** Where the changes of each of its actors end. */
  readonly reached: Version;
  readonly count: number;
}

/** What a replica at `version` lacks. Even an empty delta says which document it is of. */
export function deltaBytes(replica: Replica<unknown>, version: Version): Uint8Array {
  return encodeDelta(replica.deltaSince(version), PLAIN);
}

/** What a replica at `version` lacks, if anything. It ends at the latest before the first change that `takes` declines. */
export function changesSince(
  replica: Replica<unknown>,
  version: Version,
  takes: (actor: string, end: number) => boolean = () => true,
): Changes | undefined {
  let reached: Version = {};
  let count = 0;
  let isCut = false;
  function note(actor: string, end: number): void {
    advance(reached, actor, end);
    count++;
  }
  function each(actor: string, end: number): boolean {
    isCut = !takes(actor, end);
    if (!isCut) note(actor, end);
    return !isCut;
  }
  const delta = replica.deltaSince(version, { each });
  if (isCut) {
    // Compacted changes go all or none, so the delta may end earlier. Applying it again changes nothing, and tells where.
    [reached, count] = [{}, 0];
    replica.applyDelta(delta, { each: note });
  }
  return count ? { bytes: encodeDelta(delta, PLAIN), reached, count } : undefined;
}

/** Applies a delta, or refuses it: none is left waiting. `each` sees who made its changes, and throws to refuse it. */
export function applyBytes(
  replica: Replica<unknown>,
  delta: Uint8Array,
  each?: (actor: string, end: number) => void,
  maxBytes?: number,
): void {
  replica.applyDelta(decodeDelta(delta, { maxBytes }), { each, wait: false });
}

export function snapshotOf(replica: Replica<unknown>): Uint8Array {
  return encodeSnapshot(replica.toJSON(), PLAIN);
}

/** A snapshot of the start alone, without edits or keys. */
export function blankOf(replica: Replica<unknown>): Uint8Array {
  return encodeSnapshot(replica.blank(), PLAIN);
}

/** Opens a snapshot without its type or its classes. */
export function openSnapshot(snapshot: Uint8Array, maxBytes?: number): Replica<unknown> {
  return Replica.fromJSON(decodeSnapshot(snapshot, { maxBytes }), { keepUnknownClasses: true });
}
