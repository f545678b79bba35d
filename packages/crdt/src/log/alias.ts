// The binary form names a run by a short digest, once the run has begun. Whoever can apply such a delta has the run's
// first change, and with it the whole name.
import { digest } from '../content/canonical.js';

export const ALIAS_BYTES = 6;

/** Every delta of a run has its alias, which costs more to work out than to look up. */
const numbers = /* @__PURE__ */ new Map<string, number>();
const aliases = /* @__PURE__ */ new Map<number, string>();
const MAX_REMEMBERED = 4096;

/** The digest that stands for `actor`, which may be an alias already. */
export function aliasNumberOf(actor: string): number {
  return (
    numbers.get(actor) ??
    remember(numbers, actor, isAlias(actor) ? parseInt(actor.slice(1), 36) : digest(actor, ALIAS_BYTES * 8))
  );
}

export function aliasNumbered(number: number): string {
  return aliases.get(number) ?? remember(aliases, number, `#${number.toString(36)}`);
}

export function aliasOf(actor: string): string {
  return aliasNumbered(aliasNumberOf(actor));
}

/** No run has such a name, since a node id isn't empty. */
export function isAlias(actor: string): boolean {
  return actor[0] === '#' && /^#[0-9a-z]{1,10}$/.test(actor);
}

function remember<K, V>(memory: Map<K, V>, key: K, value: V): V {
  if (memory.size >= MAX_REMEMBERED) memory.clear();
  memory.set(key, value);
  return value;
}
