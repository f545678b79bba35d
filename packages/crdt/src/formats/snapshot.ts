import { DeepError } from '../../../runtime/src/index.js';
import { isPlainObject } from '../content/content.js';
import { type Delta, FORMAT_VERSION } from './delta.js';
import { checkVersion } from './read-delta.js';

/** All that a replica knows, as plain JSON. */
export interface Snapshot {
  /** The version of the format. */
  readonly version: number;
  /** The id of the replica that wrote it. */
  readonly nodeId: string;
  /** The initial value, encoded. With an `id` it is `null`, and the initial values are part of the history. */
  readonly initial: unknown;
  /** The `id` of the replicas, if they have one. */
  readonly id?: string;
  /** With an `id`: which of the initial values and defaults are those of the program that wrote it. */
  readonly own?: readonly string[];
  /** Every edit that was applied. */
  readonly history: Delta;
  /** The deltas that were waiting for others. */
  readonly pending: readonly Delta[];
  /** What `replica.keys()` gave. */
  readonly keys?: Readonly<Record<string, string>>;
}

/** Checks the outline of a snapshot or its JSON text, and gives it to `open`, whose refusals become the snapshot's. */
export function openSnapshot<T>(json: unknown, open: (snapshot: Snapshot) => T): T {
  try {
    const data: unknown = typeof json === 'string' ? JSON.parse(json) : json;
    if (ArrayBuffer.isView(data)) throw badSnapshot('it is bytes, so decodeSnapshot it first');
    if (!isPlainObject(data)) throw badSnapshot('it is no object');
    checkVersion(data.version, 'snapshot');
    const { version, nodeId, initial, history, pending } = data;
    const hasId = isId(nodeId);
    if (
      (version !== 1 && version !== FORMAT_VERSION) ||
      !hasId ||
      initial === undefined ||
      !history ||
      !Array.isArray(pending)
    ) {
      throw badSnapshot('it needs version, nodeId, initial, history and pending');
    }
    const isNamed = isId(data.id) && Array.isArray(data.own) && data.own.every(isId);
    if (data.id !== undefined && !isNamed)
      throw badSnapshot('its id needs to be a string, with a list of its own versions');
    if (data.keys !== undefined && !areKeys(data.keys)) throw badSnapshot('its keys are no strings');
    return open(data as unknown as Snapshot);
  } catch (cause) {
    if (cause instanceof SyntaxError) throw badSnapshot(cause.message, cause);
    if (!(cause instanceof DeepError)) throw cause;
    if (!/^(INVALID_DELTA|INVALID_ENCODING|LIMIT_EXCEEDED)$/.test(cause.code)) throw cause;
    throw badSnapshot(cause.message.replace(/^the delta is refused: /, ''), cause);
  }
}

export function isId(id: unknown): id is string {
  return typeof id === 'string' && id !== '';
}

/** Whether `keys` has the form that `replica.keys()` gives. */
export function areKeys(keys: unknown): keys is Record<string, string> {
  return isPlainObject(keys) && Object.values(keys).every((key) => typeof key === 'string');
}

export function badSnapshot(reason: string, cause?: unknown): DeepError {
  return new DeepError(
    'INVALID_SNAPSHOT',
    `the snapshot is refused: ${reason}`,
    cause ? { cause } : undefined,
  );
}
