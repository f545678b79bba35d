import { Replica } from '../../../crdt/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';

export function badArgument(message: string): DeepError {
  return new DeepError('INVALID_ARGUMENT', message);
}

export function checkReplica(replica: unknown, owner: string): void {
  if (!(replica instanceof Replica)) throw badArgument(`${owner} takes a Replica from deep/crdt`);
}

/** Refuses a misspelt option, which would otherwise leave a guard off in silence. */
export function checkNames(options: unknown, known: readonly string[], owner: string): void {
  if (typeof options !== 'object' || !options) throw badArgument(`the options of ${owner} are an object`);
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown) throw badArgument(`${owner} has no option "${unknown}": it has ${known.join(', ')}`);
}

/** Refuses all but a whole number from 1 up to what a timer can hold. */
export function checkAmount(amount: unknown, name: string): void {
  if (Number.isInteger(amount) && (amount as number) >= 1 && (amount as number) < 2 ** 31) return;
  throw badArgument(`${name} is a whole number from 1 to ${2 ** 31 - 1}, and not ${String(amount)}`);
}
