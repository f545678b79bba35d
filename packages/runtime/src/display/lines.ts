// The members of a changed container, old and new, in the order in which they are shown.
import { changeOf, type Member } from '../algebra/change.js';
import type { Trace } from '../algebra/trace.js';
import type { Fields } from '../patch/types.js';
import { fieldIn, isWhole, namesIn } from '../dynamic/inspect.js';
import { isObject, isPlain, sameClass } from '../values/fields.js';
import { tagOf } from '../values/tag.js';
import { show, Spelt } from './show.js';

/** A property that holds `undefined` is absent, but an entry that does is not. */
const UNDEFINED = /* @__PURE__ */ new Spelt('undefined');

/** A member that is there now, or the place of one that has gone or moved. */
export type Line = Member | { slot: string | number; old: unknown; trace?: undefined };

/** A container with changes inside. */
export interface Opened {
  /** The trace that is the home of the members that were here before. */
  home: Trace;
  lines: Line[];
  brackets: [string, string];
  /** The text before a member's value. */
  labelOf(slot: string | number): string;
}

/** How a part has changed. Unlike `changeOf`, it looks into Maps, Sets and instances. */
export function open(trace: Trace, after: unknown): Opened | 'same' | 'whole' {
  const change = changeOf(trace, after);
  if (change === 'same') return change;
  if (change !== 'whole') {
    return Array.isArray(after)
      ? {
          home: trace,
          lines: elementLines(trace, change),
          brackets: ['[', ']'],
          labelOf: (slot) => `${slot}: `,
        }
      : {
          home: trace,
          lines: propertyLines(trace, change),
          brackets: ['{', '}'],
          labelOf: (slot) => `${show(slot)}: `,
        };
  }
  const tag = tagOf(after);
  if (!isObject(after) || isWhole(after) || tagOf(trace.before) !== tag) return change;
  if (tag === 'Object') {
    if (isPlain(after) || !sameClass(after, trace.before as object)) return change;
    const [before, value] = [trace.before as object, after].map((object) =>
      Object.fromEntries(namesIn(object).map((name) => [name, fieldIn(object, name)])),
    );
    const opened = open({ before, value, isWritten: true }, value);
    return typeof opened === 'string' ? change : opened;
  }
  if (tag !== 'Map' && tag !== 'Set') return change;
  const [before, value] = [trace.before, after].map((collection) =>
    recordOf(collection as Map<unknown, unknown>),
  );
  const opened = open({ before, value, isWritten: true }, value);
  if (typeof opened === 'string') return change;
  const labelOf = (slot: string | number): string => (tag === 'Map' ? `${`${slot}`.trim()} => ` : '');
  return { ...opened, brackets: [`${tag} {`, '}'], labelOf };
}

/** The entries of a Map or a Set, under names that keep their order and differ even where two keys look alike. */
function recordOf(collection: Map<unknown, unknown>): Fields {
  const record: Fields = {};
  const counts = new Map<string, number>();
  for (const [key, value] of collection.entries()) {
    const text = show(key);
    const number = counts.get(text) ?? 0;
    counts.set(text, number + 1);
    record[` ${text}${number ? ` (${number + 1})` : ''}`] = value === undefined ? UNDEFINED : value;
  }
  return record;
}

function elementLines(trace: Trace, members: Member[]): Line[] {
  const before = trace.before as unknown[];
  const stays = ({ trace: { home, isMoved } }: Member): boolean => home === trace && !isMoved;
  const staying = new Set(members.filter(stays).map((member) => member.trace.slot));
  const lines: Line[] = [];
  let next = 0;
  const passGone = (): void => {
    for (; next < before.length && !staying.has(next); next++) lines.push({ slot: next, old: before[next] });
  };
  for (const member of members) {
    passGone();
    lines.push(member);
    if (stays(member)) next++;
  }
  passGone();
  return lines;
}

function propertyLines(trace: Trace, members: Member[]): Line[] {
  const byName = new Map(members.map((member) => [member.slot, member]));
  const lines: Line[] = [];
  for (const [slot, old] of Object.entries(trace.before as Fields)) {
    const member = byName.get(slot);
    const stays = member?.trace.home === trace && member.trace.slot === slot;
    if (!stays && old !== undefined) lines.push({ slot, old });
    if (member)
      lines.push(stays ? { ...member, trace: Object.assign(member.trace, { isMoved: false }) } : member);
    byName.delete(slot);
  }
  return [...lines, ...byName.values()];
}
