// Which edits can't be kept or dropped apart. Each edit leaves marks and avoids marks; two clash where one avoids
// what the other leaves. A mark is a sign followed by the identity of a place.
import { adds } from '../algebra/operations.js';
import { identityOf, type Edit, type Step } from './edits.js';

/** The place is written, removed or inserted. */
const WRITTEN = '=';
/** Something changes at or below the place. */
const TOUCHED = '<';
/** The element comes, goes or changes its position. */
const MOVED = '@';
/** The container gains or loses a member, and is an array for all we know. */
const SHIFTED = '#';
/** The array is appended to, at an index that only the base could tell. */
const APPENDED = '-';
/** A stretch of the string changes. The stretch's number follows the sign. */
const EDITED = '%';
/** Follows the sign, in the marks of an early edit. An identity never starts with it. */
const EARLY = '!';

/** An edit, with what it needs to be left alone. */
export interface Claim extends Edit {
  marks: string[];
  avoids: string[];
  /** It reads the base, and depends on nothing before it. Such edits go first, out of reach of others' writes. */
  early: boolean;
}

/** The identity that a mark is about. */
export function placeOf(mark: string): string {
  return mark.replace(/^.!?\d*/, '');
}

/** Whether a clash over this mark comes only from not knowing the base. */
export function isDoubt(mark: string): boolean {
  return mark[0] === SHIFTED || mark[0] === APPENDED;
}

/** For each doubtful container, the lowest index at which any patch may shift its elements. */
export function findShifts(edits: Edit[]): Map<string, number> {
  const lowest = new Map<string, number>();
  for (const { parent, id } of edits.flatMap(shiftsOf))
    lowest.set(parent, Math.min(+id, lowest.get(parent) ?? +id));
  return lowest;
}

/** Whether an edit changes a value where it stands, so that nothing shifts. */
function keepsPlace({ operation: { op } }: Edit): boolean {
  return op === 'replace' || op === 'text';
}

function shiftsOf(edit: Edit): Step[] {
  const ends = keepsPlace(edit) ? [] : writtenBy(edit).map((steps) => steps.at(-1));
  return ends.filter((step): step is Step => !!step?.doubtful);
}

function writtenBy({ operation, changes, source, target }: Edit): Step[][] {
  if (changes === false) return [];
  return operation.op === 'move' ? [source, target] : [target];
}

function readBy({ operation: { op }, changes, source, target, reads }: Edit): Step[][] {
  const paths = [...reads.values()];
  if (op === 'copy' && changes !== false) paths.push(source);
  if (op === 'test') paths.push(target);
  return paths;
}

/** The identities of the root and of each place down to the end of a path. */
function chainOf(steps: Step[]): string[] {
  return [...steps.map((step) => step.parent), identityOf(steps)];
}

/** The claims of one patch's edits. */
export function claimsOf(edits: Edit[], shifts: Map<string, number>): Claim[] {
  const marked = new Set<string>();
  const avoided = new Set<string>();
  return edits.map((edit) => {
    const { marks, avoids } = writeClaim(edit);
    const reads = readBy(edit);
    for (const { parent, id, doubtful, list, segment } of [...reads, ...writtenBy(edit)].flat()) {
      if (doubtful && +id >= shifts.get(parent)!) avoids.push(SHIFTED + parent);
      // After a patch's own append, any of its indexes may mean the new element.
      if (list && segment !== '-' && marked.has(APPENDED + parent)) avoids.push(APPENDED + parent);
    }

    const unread = reads.flatMap((steps) => [
      TOUCHED + identityOf(steps),
      ...chainOf(steps).map((place) => WRITTEN + place),
    ]);
    const early =
      reads.length > 0 &&
      ![...avoids, ...unread].some((mark) => marked.has(mark)) &&
      !marks.some((mark) => avoided.has(mark));
    const asEarly = (mark: string): string => mark[0] + EARLY + mark.slice(1);
    avoids.push(...(early ? unread.map(asEarly) : unread));
    if (early) marks.push(...marks.map(asEarly));

    for (const mark of marks) marked.add(mark);
    for (const mark of avoids) avoided.add(mark);
    return { ...edit, marks, avoids, early };
  });
}

function writeClaim(edit: Edit): Pick<Claim, 'marks' | 'avoids'> {
  const { operation, changes, source, target, text } = edit;
  const marks = shiftsOf(edit).map(({ parent }) => SHIFTED + parent);
  const avoids: string[] = [];
  const isReordering = source.at(-1)?.slot && identityOf(source) === identityOf(target);

  for (let steps of writtenBy(edit)) {
    const last = steps.at(-1);
    // An insertion or removal that may not run leaves every index of its array open.
    if (!changes && last?.list && !keepsPlace(edit)) steps = steps.slice(0, -1);
    const chain = chainOf(steps);
    const place = identityOf(steps);
    // A reordering leaves the element itself to others.
    if (isReordering) chain.pop();
    else if (!text) marks.push(WRITTEN + place);
    else for (const list of [marks, avoids]) list.push(EDITED + text.stretch + place);
    for (const each of chain) {
      marks.push(TOUCHED + each);
      avoids.push(WRITTEN + each);
    }

    if (!last?.slot) continue;
    const elements = last.key === undefined ? [place] : [place, `${last.parent}/~+${last.key}`];
    for (const element of elements) {
      marks.push(MOVED + element);
      avoids.push(MOVED + element);
    }
    if (last.index === undefined && adds(operation)) marks.push(APPENDED + last.parent);
  }
  return { marks, avoids };
}
