// A setter that transforms what it is given, as one that hashes does, can't take the old value back. So its object's
// own fields are copied before the first write, and that copy serves all of the object's setters.
import type { Fields } from '../../patch/types.js';
import { isObject } from '../../values/fields.js';
import { spend } from '../effort.js';
import type { Run } from '../run.js';

/** Readies the undo of a write through the setter `name`, whose getter gives `old`. */
export function noteSetter(run: Run, object: Fields, name: string, old: unknown): void {
  // A move may be undone halfway while the patch goes on, so it needs a copy of its own.
  const olds = (run.operation?.op !== 'move' && run.setters?.get(object)) || keepFields(run, object);
  if (!olds.has(name)) olds.set(name, old);
}

function keepFields(run: Run, object: Fields): Map<string, unknown> {
  const setters = (run.setters ??= new Map());
  const fields = Object.entries(object);
  const olds = new Map<string, unknown>();
  if (setters.has(object)) spend(run, fields.length);
  setters.set(object, olds);
  run.undos.push(() => {
    setters.set(object, undefined);
    if ([...olds].every(([name, old]) => isObject(old) || Object.is(object[name], old))) return;
    for (const [name, value] of fields) if (object[name] !== value) Reflect.set(object, name, value);
  });
  return olds;
}
