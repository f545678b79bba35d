// Deltas and snapshots as bytes, which is how they travel and how they are stored.
import { Replica, type ReplicaOptions, type Version } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';

const encode = (data: unknown): Uint8Array => new TextEncoder().encode(JSON.stringify(data));
const decode = (bytes: Uint8Array): never => {
  try {
    return JSON.parse(new TextDecoder().decode(bytes)) as never;
  } catch {
    throw new DeepError('INVALID_DELTA', 'the delta is refused: it is no JSON');
  }
};

/** What a replica at `version` lacks. Even an empty delta says which document it is of. */
export function deltaBytes(replica: Replica<unknown>, version: Version): Uint8Array {
  return encode(replica.deltaSince(version));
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
  return isEmpty ? undefined : encode(delta);
}

/** Applies a delta, or refuses it: none is left waiting. `each` sees who made its changes, and throws to refuse it. */
export function applyBytes(
  replica: Replica<unknown>,
  delta: Uint8Array,
  each?: (actor: string, end: number) => void,
): void {
  replica.applyDelta(decode(delta), { each, wait: false });
}

export function snapshotOf(replica: Replica<unknown>): Uint8Array {
  return encode(replica);
}

export function blankOf(replica: Replica<unknown>): Uint8Array {
  return encode(replica.blank());
}

export function openSnapshot(snapshot: Uint8Array, options?: ReplicaOptions<unknown>): Replica<unknown> {
  return Replica.fromJSON(decode(snapshot), options);
}
