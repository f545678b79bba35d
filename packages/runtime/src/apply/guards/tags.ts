// `readonly` and `ignore` are judged on a patch's net effect. A write to such a field is refused at once, where its
// path is followed. A write above one is noted, and judged when the patch ends.
import type { Patch } from '../../patch/types.js';
import { keyOf } from '../../schema/element-key.js';
import { childOf, type Schema } from '../../schema/schema.js';
import { isObject } from '../../values/fields.js';
import { countedCopy, READING } from '../effort.js';
import { type Fault, faultOf, Refusal } from '../failures.js';
import { claim, type Note } from '../pass.js';
import { type Passage, type Place, type Run, settled, type TagChecks } from '../run.js';
import { groupByKey, historyOf, type Story } from './history.js';
import { isolated } from './isolate.js';
import { areHarmless, isKeyed, note, noteAs, noteBrought } from './notes.js';
import { type Inquiry, protect, protectGroup } from './protect.js';
import { protectVariant } from './variants.js';

/** The checks for a type that has readonly or ignored fields. */
export const tagChecks: TagChecks = { watch, protectVariant, areHarmless, judge, conceal };

function holdsTags(schema: Schema | undefined): boolean {
  return !!(schema?.rules ?? schema?.forms?.some(({ guarded }) => guarded));
}

function watch(
  run: Run,
  place: Place,
  value: unknown,
  change: (value: unknown) => void,
  passage?: Passage,
): void {
  const { pass } = run;
  const elements = keyedElementsAround(place);
  const keys = elements.map(({ value: element, form }) => keyOf(element, form.key!));
  const count = pass.notes?.length ?? 0;
  run.undos.push(() => pass.notes?.splice(count));
  const isNoted = holdsTags(place.schema);
  if (isNoted && passage === 'carried') value = isolated(run, place.schema, value);
  else if (isNoted && !passage && isObject(value)) noteBrought(pass, place.schema, claim(pass, value));
  change(value);
  // An element that goes back into its array has never left it.
  if (isNoted && passage === 'reordered') forgetDeparture(pass.notes, value);
  else if (isNoted) note(pass, place.object, place.form, place.slot, settled(run, place.value), value);
  elements.forEach((element, position) => noteKey(run, element, keys[position]));
}

function forgetDeparture(notes: Note[] | undefined, value: unknown): void {
  const last = notes?.at(-1);
  if (last && last.old === value && last.value === undefined) notes!.pop();
}

/** The places of the elements with tags whose keys a write could change. */
function keyedElementsAround({ parent }: Place): Place[] {
  const elements: Place[] = [];
  for (let above = parent; above; above = above.parent) {
    if (isKeyed(above.form) && holdsTags(above.schema)) elements.push(above);
  }
  return elements;
}

/** An element whose key has changed has left under one key, and come under another. */
function noteKey(run: Run, place: Place, oldKey: unknown): void {
  const { object, form, slot, value } = place;
  if (keyOf(value, form.key!) === oldKey) return;
  const { pass } = run;
  if (oldKey !== undefined) noteAs(pass, object, form, slot, oldKey, value, undefined);
  const renamed = isolated(run, place.schema, value);
  if (renamed !== value) place.container.write(run, place, renamed);
  note(pass, object, form, slot, undefined, renamed);
}

function judge(run: Run, { ops }: Patch<unknown>): Fault[] {
  const { notes, brought } = run.pass;
  if (!notes || areHarmless(notes)) return [];
  const keeps: (() => void)[][] = [];
  const history = historyOf(notes);
  const inquiry: Inquiry = {
    history,
    seen: new Map(),
    keeps,
    depth: 0,
    charge: (schema, value) => void countedCopy(run, schema, value, READING),
  };
  // Where two notes reach one field, the outer one has the last word: it knows what name the object ends under.
  run.endings.push((isCommitted) => isCommitted && keeps.flat().forEach((keep) => keep()));
  return [...history.stories.values()].flatMap((stories) => {
    let groups: Map<unknown, unknown[]> | undefined;
    return [...stories.values()].flatMap((story) => {
      const { object, form, identity, index } = story.last;
      if (brought?.has(object)) story.origins = [];
      try {
        if (identity === undefined || !isKeyed(form)) judgeName(run, inquiry, story);
        else
          judgeKey(
            inquiry,
            story,
            (groups ??= groupByKey(settled(run, object) as [], form)).get(identity) ?? [],
          );
        return [];
      } catch (error) {
        if (!(error instanceof Refusal) || error.code !== 'READONLY') throw error;
        return faultOf({ operation: ops[index], index }, error);
      }
    });
  });
}

function judgeName(run: Run, inquiry: Inquiry, { origins: [origin], last }: Story): void {
  const { object, form, identity, slot, value, isDeclared } = last;
  const schema = object === run.holder ? run.schema : childOf(form, `${identity ?? (slot as number)}`);
  if (value !== undefined || isDeclared) protect(inquiry, origin, schema, settled(run, value), schema);
}

function judgeKey(inquiry: Inquiry, { origins, last: { form } }: Story, elements: unknown[]): void {
  const { arrivals } = inquiry.history;
  const first = origins[0] ?? elements.find((element) => !arrivals.has(element)) ?? elements[0];
  protectGroup(
    inquiry,
    origins,
    elements.filter((element) => arrivals.has(element)),
    form,
    form,
    first,
  );
}

/** Under an ignored field, a merge patch has more or fewer operations by what the field holds. */
function conceal(faults: Fault[]): Fault[] {
  const reported = new Set<string>();
  return faults.flatMap((fault) => {
    const { hidden } = fault;
    if (hidden !== undefined && reported.size === reported.add(hidden).size) return [];
    return reported.size ? { ...fault, path: hidden ?? fault.path, index: -1 } : fault;
  });
}
