import { DeepError } from '../../../runtime/src/index.js';
import { isName } from '../content/canonical.js';
import { childrenOf, type Content, hasHoles, isTagged } from '../content/content.js';
import { refuseUnknownClass } from '../content/unknown-value.js';
import type { Document } from '../document/document.js';
import { badDelta } from '../errors/errors.js';
import { checkDelta, hasOrigin, readDelta } from '../formats/read-delta.js';
import { type Change, isRun, isSeedOp, type Op } from '../log/operation.js';
import { adopt } from './adoption.js';
import { actorOfSeed } from './seeds.js';

/** The changes that a delta from anyone has for `document`. */
export function readChanges(delta: unknown, document: Document, keepsUnknownClasses: boolean): Change[] {
  checkDelta(delta);
  const { lineage, log, upgrades } = document;
  const isOwn = hasOrigin(delta, lineage.origin);
  const start = isOwn
    ? undefined
    : [...(upgrades?.initials.keys() ?? [])].find((origin) => hasOrigin(delta, origin));
  if (!isOwn && !start) throw differentOrigin(lineage.isNamed);

  const changes = readDelta(delta, (name) => log.resolve(name));
  for (const change of changes) checkAuthor(change);
  if (!keepsUnknownClasses && (delta.values.length || delta.restores))
    for (const { ops } of changes) ops.forEach(checkClassesOf);
  return start ? adopt(changes, start) : changes;
}

export function differentOrigin(isNamed: boolean): DeepError {
  return new DeepError(
    'DIFFERENT_ORIGIN',
    isNamed
      ? "these replicas don't have the same id: if the other has none, open its snapshot with this id, and merge that"
      : "these replicas didn't start from the same value with the same tags, or only one has an id: give both one id, or start one from a snapshot of the other",
  );
}

/** A seed is in nobody's name, so anyone may pass it on. Nothing else may go by such a name. */
function checkAuthor({ actor, tick, ops }: Change): void {
  const seed = ops.find(isSeedOp);
  if (
    isRun(actor)
      ? !seed
      : seed && !tick && ops.length === 1 && (hasHoles(seed.content) || actor === actorOfSeed(seed))
  )
    return;
  throw badDelta(`it has a change that "${actor}" can't have made`);
}

function checkClassesOf(op: Op): void {
  if (op.kind === 'undo') op.restores?.forEach((piece) => checkClassesOf(piece.op));
  if ('name' in op) checkClassesOfName(op.name);
  if ('content' in op && op.content !== undefined) checkClasses(op.content);
}

/** Refuses content that holds an instance of a class which isn't registered. */
export function checkClasses(content: Content): void {
  if (typeof content !== 'object') return;
  if (isTagged(content)) {
    if (content[0] === 'value') refuseUnknownClass(content[1]);
    else if (content[0] === 'set' || content[0] === 'orset') content[1].forEach(checkClassesOfName);
    else if (content[0] === 'map' || content[0] === 'lwwmap')
      Object.keys(content[1]).forEach(checkClassesOfName);
  }
  childrenOf(content).forEach(checkClasses);
}

function checkClassesOfName(name: string): void {
  if (name.includes('"$class":') && isName(name)) refuseUnknownClass(JSON.parse(name));
}
