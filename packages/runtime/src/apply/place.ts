import { refuse } from './failures.js';
import { claim, owns } from './pass.js';
import type { Place, Run } from './run.js';

export type { Container, Counterpart, Place } from './run.js';

/** Readies a place for a write. Where its object must stay as it is, that copies the objects on the way to it. */
export function writable(run: Run, place: Place): Place {
  const { pass } = run;
  const { parent, object } = place;
  if (!parent || !(pass.isCopying || place.isShared) || owns(pass, object)) return place;
  writable(run, parent);
  place.object = claim(pass, place.container.copy(object, place.form));
  const mark = run.undos.length;
  parent.container.write(run, parent, place.object);
  parent.value = place.object;
  // The copy equals the original, so in a result it can stay when its operation is undone.
  if (pass.isCopying) run.undos.length = mark;
  return place;
}

/** Refuses the operation under way, unless an object around it may yet come to fit its type. */
export function doubt(run: Run, place: Place, code: string, reason: string): void {
  if (!run.unions?.defer(run, place, code, reason)) refuse(code, reason);
}
