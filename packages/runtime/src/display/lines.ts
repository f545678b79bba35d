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

/** How long a container may be and still stay on one line. */
const WIDTH = 72;

/** A value as `show` gives it, with the members of a long container each on a line. */
export function showLines(value: unknown): string {
  return show(value, { join: inLines, fieldsOf });
}

function inLines(start: string, members: string[], close: string): string {
  const line = start + members.join(', ') + close;
  if (line.length <= WIDTH && !line.includes('\n')) return line;
  return `${start}${`\n${members.join(',\n')}`.replaceAll('\n', '\n  ')}\n${close}`;
}

function fieldsOf(object: object): [string, unknown][] {
  return isPlain(object)
    ? Object.entries(object)
    : namesIn(object).map((name) => [name, fieldIn(object, name)]);
}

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
  const { before } = trace;
  const tag = tagOf(after);
  if (!isObject(before) || !isObject(after) || isWhole(before) || isWhole(after) || tagOf(before) !== tag)
    return change;
  const isCollection = tag === 'Map' || tag === 'Set';
  // A patched document may be a plain copy of itself.
  const isInstance = tag === 'Object' && !isPlain(before) && (isPlain(after) || sameClass(before, after));
  if (!isCollection && !isInstance) return change;
  const [old, value] = [before, after].map((object) =>
    isCollection
      ? recordOf(object as unknown as Map<unknown, unknown>)
      : Object.fromEntries(fieldsOf(object)),
  );
  const opened = open({ before: old, value, isWritten: true }, value);
  if (typeof opened === 'string') return change;
  const labelOf = (slot: string | number): string => (tag === 'Map' ? `${`${slot}`.trim()} => ` : '');
  return isCollection ? { ...opened, brackets: [`${tag} {`, '}'], labelOf } : opened;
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
