export {
  type DecodeOptions,
  type EncodeOptions,
  decodeDelta,
  decodeSnapshot,
  encodeDelta,
  encodeSnapshot,
} from './binary/binary.js';
export { Clock, type ClockOptions, type Timestamp } from './time/clock.js';
export type { Delta } from './formats/delta.js';
export type { Snapshot } from './formats/snapshot.js';
export type { Version } from './log/log.js';
export { actorOf } from './log/run-keys.js';
export {
  type ApplyDeltaOptions,
  type DeltaSinceOptions,
  Replica,
  type ReplicaOptions,
  type RestoreOptions,
} from './replica.js';
export { Counter } from './types/counter.js';
export type { Cursor } from './types/cursor.js';
export { LWW } from './types/lww.js';
export { LWWMap } from './types/lww-map.js';
export { ORSet } from './types/or-set.js';
export { Text } from './types/text.js';
