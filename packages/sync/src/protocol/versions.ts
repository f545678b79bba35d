// Arithmetic on a replica's `version()`: for each actor, the tick that its next edit starts at.
import type { Version } from '../../../crdt/src/index.js';

export function isVersion(value: unknown): value is Version {
  if (typeof value !== 'object' || !value || Array.isArray(value)) return false;
  return Object.values(value).every((tick) => Number.isSafeInteger(tick) && tick >= 0);
}

export function tickOf(version: Version, actor: string): number {
  return Object.hasOwn(version, actor) ? version[actor] : 0;
}

/** Makes `version` include the edits of `actor` before `tick`. */
export function advance(version: Version, actor: string, tick: number): void {
  if (tick > tickOf(version, actor)) version[actor] = tick;
}

/** Makes `version` include `other`. */
export function include(version: Version, other: Version): void {
  for (const actor in other) advance(version, actor, other[actor]);
}

export function covers(version: Version, other: Version): boolean {
  for (const actor in other) if (other[actor] > tickOf(version, actor)) return false;
  return true;
}
