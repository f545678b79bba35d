// Deltas and snapshots as bytes, which is how they travel and how they are stored.
import {
  decodeDelta,
  decodeSnapshot,
  encodeDelta,
  encodeSnapshot,
  Replica,
  type Version,
} from '../../../crdt/src/index.js';

/** What a replica at `version` lacks. Even an empty delta says which document it is of. */
export function deltaBytes(replica: Replica<unknown>, version: Version): Uint8Array {
  return encodeDelta(replica.deltaSince(version));
}

/** What a replica at `version` lacks, up to the first change that `takes` declines, or `undefined` if that is nothing. */
export function bytesSince(
  replica: Replica<unknown>,
  version: Version,
  takes: (actor: string, end: number) => boolean = () => true,
): Uint8Array | undefined {
  let isEmpty = true;
  const each = (actor: string, end: number): boolean => takes(actor, end) && !(isEmpty = false);
  const delta = replica.deltaSince(version, { each });
  return isEmpty ? undefined : encodeDelta(delta);
}

/** Applies a delta, or refuses it: none is left waiting. `each` sees who made its changes, and throws to refuse it. */
export function applyBytes(
  replica: Replica<unknown>,
  delta: Uint8Array,
  each?: (actor: string, end: number) => void,
): void {
  replica.applyDelta(decodeDelta(delta), { each, wait: false });
}

export function snapshotOf(replica: Replica<unknown>): Uint8Array {
  return encodeSnapshot(replica.toJSON());
}

export function blankOf(replica: Replica<unknown>): Uint8Array {
  return encodeSnapshot(replica.blank());
}

/** Opens a snapshot without its type or its classes. */
export function openSnapshot(snapshot: Uint8Array): Replica<unknown> {
  return Replica.fromJSON(decodeSnapshot(snapshot), { keepUnknownClasses: true });
}
