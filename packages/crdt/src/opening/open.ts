// The two ways in which a replica comes by its document: from an initial value, and from a snapshot.
import { fingerprint } from '../content/canonical.js';
import { type Content, hasHoles } from '../content/content.js';
import type { Author } from '../document/author.js';
import { Document } from '../document/document.js';
import type { Inbox } from '../document/inbox.js';
import { badArgument } from '../errors/errors.js';
import { readContent } from '../formats/read-content.js';
import { checkDelta } from '../formats/read-delta.js';
import { badSnapshot, isId, type Snapshot } from '../formats/snapshot.js';
import type { Change } from '../log/operation.js';
import { Guard } from '../model/guard.js';
import type { Schema } from '../values/forms.js';
import { toContent } from '../values/to-content.js';
import { checkClasses, differentOrigin, readChanges } from './read-changes.js';
import { defaultsChange, initialChange } from './seeds.js';

/** What a program says of the document that it opens. */
export interface Opening {
  readonly id: string | undefined;
  readonly initial: { readonly value: unknown } | undefined;
  readonly defaults: unknown;
  readonly schema: Schema | undefined;
  readonly author: Author;
  readonly keepsUnknownClasses: boolean;
}

export function startDocument(opening: Opening): Document {
  checkOpening(opening);
  const { id, initial, schema } = opening;
  const content = id === undefined ? toContent(initial!.value, schema, () => '') : undefined;
  const [document, guard] = guarded(opening, content, id === undefined ? fingerprint(content) : originOf(id));
  addOwnSeeds(document, opening);
  guard?.start();
  guard?.review(document.top, true);
  return document;
}

export function restoreDocument(snapshot: Snapshot, opening: Opening, inbox: Inbox): Document {
  checkOpening(opening);
  const { id, keepsUnknownClasses } = opening;
  if (snapshot.id !== undefined && snapshot.id !== id) throw differentOrigin(true);
  checkDelta(snapshot.history);
  const { origin } = snapshot.history;
  const initial = snapshot.id === undefined ? readContent(snapshot.initial) : undefined;
  // A compacted initial value no longer has its digest.
  const isGenuine =
    initial === undefined ? origin === originOf(id!) : hasHoles(initial) || origin === fingerprint(initial);
  if (!isGenuine) throw badSnapshot("its history isn't that of its initial value");
  if (initial !== undefined && !keepsUnknownClasses) checkClasses(initial);

  const [document, guard] =
    id === undefined ? guarded(opening, initial, origin) : guarded(opening, undefined, originOf(id));
  if (id !== undefined && initial !== undefined) document.apply([initialChange(initial, origin)]);
  const history = readChanges(snapshot.history, document, keepsUnknownClasses);
  if (document.log.missingFor(history)) throw badSnapshot('its history has a gap');
  document.apply(history);
  if (!document.top.values.length) throw badSnapshot('it has no initial value');
  if (!opening.initial) for (const actor of snapshot.own ?? [origin]) document.upgrades?.own.add(actor);
  addOwnSeeds(document, opening);
  // Only the outcome of a history has to fit the model, so that data can be migrated when its type changes.
  guard?.start();
  if (document.isComplete) guard?.review(document.top);
  inbox.receive(
    document,
    [],
    undefined,
    snapshot.pending.map((delta) => readPending(delta, document, opening)),
  );
  return document;
}

function readPending(delta: unknown, document: Document, { keepsUnknownClasses }: Opening): Change[] {
  try {
    return readChanges(delta, document, keepsUnknownClasses);
  } catch (cause) {
    if ((cause as { code?: string }).code !== 'DIFFERENT_ORIGIN') throw cause;
    throw badSnapshot('a delta that waits in it belongs to another document', cause);
  }
}

function originOf(id: string): string {
  return fingerprint(['id', id]);
}

function checkOpening({ id, defaults }: Opening): void {
  if (id !== undefined && !isId(id)) throw badArgument("a replica's id is a string that is not empty");
  if (id === undefined && defaults !== undefined)
    throw badArgument('defaults need an id, which all replicas of the document share');
}

function guarded(
  { id, schema, author }: Opening,
  initial: Content | undefined,
  origin: string,
): [Document, Guard | undefined] {
  const isNamed = id !== undefined;
  const document = new Document(initial, { origin, isNamed }, author);
  const guard = schema && new Guard(document.top, schema, isNamed);
  document.guard = guard;
  return [document, guard];
}

function addOwnSeeds(document: Document, { initial, defaults = {}, schema }: Opening): void {
  if (!document.upgrades) return;
  const changes = [
    initial && initialChange(toContent(initial.value, schema, () => '')),
    defaultsChange(defaults, schema, initial?.value),
  ];
  for (const change of changes) {
    if (!change) continue;
    document.upgrades.own.add(change.actor);
    document.apply([change]);
  }
}
