// A `text` operation is merged change by change. The changes that are kept become one operation again.
import { composeEdits } from '../text/compose-edits.js';
import { changesOf, editsOf, lengthBefore } from '../text/changes.js';
import { ensure } from '../values/graph.js';
import { type Edit, identityOf } from './edits.js';

/** Splits the `text` operations of each patch into an edit for each change, and notes which of those overlap. */
export function splitTexts(patches: Edit[][]): Edit[][] {
  const split = patches.map(splitPatch);
  for (const edits of byPlace(split.flat().filter(({ text }) => text)).values()) markOverlaps(edits);
  return split;
}

function byPlace<E extends Edit>(edits: E[]): Map<string, E[]> {
  const places = new Map<string, E[]>();
  for (const edit of edits) ensure(places, identityOf(edit.target), () => []).push(edit);
  return places;
}

function splitPatch(edits: Edit[]): Edit[] {
  const places = byPlace(edits.filter(({ operation }) => operation.op === 'text'));
  if (!places.size) return edits;
  const written = new Set(
    edits.flatMap(({ operation, target, source }) =>
      operation.op === 'text'
        ? []
        : [target, source].filter((steps) => steps.length || steps === target).map(identityOf),
    ),
  );
  const reads = edits.some((edit) => edit.reads.size);

  const parts = new Map<Edit, Edit[]>();
  for (const [place, texts] of places) {
    const [first] = texts;
    // Several operations on one string count as one, unless something may meet the string between them.
    const isMet = reads || written.has(place) || first.target.some(({ parent }) => written.has(parent));
    if (texts.length > 1 ? isMet : first.operation.if || first.operation.unless) continue;
    const whole = composeEdits(texts.map(({ operation }) => operation.edits!));
    if (!whole) continue;
    const length = lengthBefore(whole);
    for (const edit of texts) parts.set(edit, []);
    parts.set(
      first,
      changesOf(whole).map((change) => ({
        ...first,
        operation: { ...first.operation, edits: editsOf([change], length) },
        text: { ...change, length, stretch: 0 },
      })),
    );
  }
  return edits.flatMap((edit) => parts.get(edit) ?? edit);
}

/** Gives one `stretch` to changes that overlap, and to insertions at one place, whose order nothing tells. */
function markOverlaps(edits: Edit[]): void {
  const changes = edits.map(({ text }) => text!).sort((a, b) => a.at - b.at || a.old.length - b.old.length);
  // Changes that were made for strings of different lengths can't be laid side by side.
  if (changes.some(({ length }) => length !== changes[0].length)) return;
  let stretch = 0;
  let end = 0;
  changes.forEach((change, index) => {
    const isSameInsertion = !change.old && changes[index - 1]?.at === change.at;
    if (change.at >= end && !isSameInsertion) stretch++;
    change.stretch = stretch;
    end = Math.max(end, change.at + change.old.length);
  });
}

/** Puts the changes to each string into one operation, where the first of them stands. */
export function joinTexts<E extends Edit>(edits: E[]): E[] {
  const joined = new Map<E, E>();
  const overruled = new Set(
    edits.flatMap(({ overrulesText, target }) => (overrulesText ? identityOf(target) : [])),
  );
  for (const [place, parts] of byPlace(edits.filter(({ text }) => text))) {
    if (overruled.has(place)) continue;
    const changes = parts.map(({ text }) => text!).sort((a, b) => a.at - b.at || a.old.length - b.old.length);
    const [first] = parts;
    joined.set(first, {
      ...first,
      operation: { ...first.operation, edits: editsOf(changes, changes[0].length) },
    });
  }
  return edits.flatMap((edit) => (edit.text ? (joined.get(edit) ?? []) : edit));
}
