// What stands between the members of a container, once some have come, gone or moved. JSON and YAML share it.
import type { Member, Trace } from '../../../runtime/src/for-plugins.js';

/** Where one member of a container stands in the text. */
export interface Span {
  /** Its name, or its index. */
  slot: string | number;
  start: number;
  end: number;
  /** The comma after it. */
  comma?: number;
}

/** A container in the text. */
export interface List {
  text: string;
  /** The stretch that holds the members, without any brackets. */
  start: number;
  end: number;
  spans: Span[];
  /** Without commas, each member starts a line. */
  hasCommas: boolean;
  /** The space between two members, for a list that has no two to learn it from. */
  space: string;
  /** A line break, with the indentation of a member. */
  newLine: string;
}

/** A member of the new container. */
export interface Entry {
  member: Member;
  /** The index of the span that it stood in, if it was here before. */
  index?: number;
}

/** What belongs to a member besides its own text. */
interface Surroundings {
  /** The space and the comments before it. */
  lead: string;
  /** What stands between it and its comma. */
  gap: string;
  /** The rest of its line, if no other member is on that. */
  trail: string;
}

const BREAK = /[\r\n]/;

/** Spaces and comments up to the end of a line. A block comment may hold line breaks of its own. */
const REST_OF_LINE = /^(?:[ \t]|\/\*(?:(?!\*\/)[^])*\*\/)*(?:(?:\/\/|#)[^\r\n]*)?(?=[\r\n]|$)/;

/**
 * Puts the members of a container in their new order. An object keeps the order of its text, a renamed property its place,
 * and new ones come last.
 */
export function entriesOf(spans: Span[], trace: Trace, members: Member[], isArray: boolean): Entry[] {
  if (isArray) {
    return members.map((member) => ({
      member,
      index: member.trace.home === trace ? (member.trace.slot as number) : undefined,
    }));
  }
  const oldNames = new Set(spans.map(({ slot }) => slot));
  const byOldName = new Map(
    members.filter(({ slot }) => oldNames.has(slot)).map((member) => [member.slot, member]),
  );
  const added: Entry[] = [];
  for (const member of members) {
    if (oldNames.has(member.slot)) continue;
    const { home, slot } = member.trace;
    if (home === trace && oldNames.has(slot!) && !byOldName.has(slot!)) byOldName.set(slot!, member);
    else added.push({ member });
  }
  const kept = spans.flatMap(({ slot }, index) =>
    byOldName.has(slot) ? { member: byOldName.get(slot)!, index } : [],
  );
  return [...kept, ...added];
}

/**
 * The text before each entry of the new list, and last the text after them all. A member takes its comments along when it
 * moves. When it goes, only the comment on its own line goes with it.
 */
export function gapsOf(list: List, entries: Entry[]): string[] {
  const { head, around, tail } = dissect(list);
  // Without brackets, the first member is given the line break that the others have, and the result loses it again.
  if (!list.hasCommas) around[0].lead = list.newLine + around[0].lead;
  const orphans = rehome(list, around, entries);
  const hasLastComma = list.spans.at(-1)?.comma !== undefined;
  const usualGap = /^\s*$/.test(around[0]?.gap) ? around[0].gap : '';
  const [firstSpace, usualSpace] = spacesOf(list, around);
  const gaps: string[] = [];
  let result = head;
  let previous = head;

  function append(space: string): void {
    const needsBreak = endsInLineComment(previous) && !/^[ \t]*[\r\n]/.test(space);
    result += needsBreak ? list.newLine + space.trimStart() : space;
  }

  entries.forEach((entry, position) => {
    const { index = -1 } = entry;
    const { lead = '', gap = '', trail = '' } = around[index] ?? {};
    const isInPlace = index >= 0 && (index === 0) === (position === 0);
    append(isInPlace ? lead : (position ? usualSpace : firstSpace) + lead.trimStart());
    gaps.push(result);
    result = '';
    const hadComma = list.spans[index]?.comma !== undefined;
    if (list.hasCommas && (hasLastComma || position < entries.length - 1))
      result += `${hadComma ? gap : usualGap},`;
    else if (gap.trim()) result += gap;
    result += previous = trail;
  });
  if (!list.hasCommas) {
    gaps.push(result + orphans + tail);
    gaps[0] = entries[0]?.index === 0 ? gaps[0].slice(list.newLine.length) : gaps[0].trimStart();
    return gaps;
  }
  if (orphans) {
    append(orphans);
    previous = orphans;
  }
  append(tail);
  gaps.push(entries.length === 0 && !result.trim() ? '' : result);
  return gaps;
}

function dissect({ text, start, end, spans, hasCommas }: List): {
  head: string;
  around: Surroundings[];
  tail: string;
} {
  const restOfLine = (from: number, to: number, isLast: boolean): string => {
    const between = text.slice(from, to);
    const rest = REST_OF_LINE.exec(between)?.[0] ?? '';
    if (rest.length < between.length) return rest;
    return isLast ? rest.trimEnd() : '';
  };
  const head = hasCommas ? restOfLine(start, spans[0]?.start ?? end, false) : '';
  let at = start + head.length;
  const around = spans.map((span, index) => {
    const lead = text.slice(at, span.start);
    at = span.comma === undefined ? span.end : span.comma + 1;
    const trail = restOfLine(at, spans[index + 1]?.start ?? end, index === spans.length - 1);
    at += trail.length;
    return { lead, gap: text.slice(span.end, span.comma ?? span.end), trail };
  });
  return { head, around, tail: text.slice(at, end) };
}

/** The space before the first member, and that before any other. */
function spacesOf({ space, hasCommas }: List, around: Surroundings[]): [string, string] {
  if (!hasCommas) return [space, space];
  const spaceOf = (lead: string): string => {
    const blank = /^\s*/.exec(lead)![0];
    return blank.slice(Math.max(0, lastBreak(blank)));
  };
  const first = around.length ? spaceOf(around[0].lead) : BREAK.test(space) ? space : '';
  return [first, around.length > 1 ? spaceOf(around.at(-1)!.lead) : BREAK.test(first) ? first : space];
}

/** Hands the lines above each member that goes to the next one that stays, and gives those that are left at the end. */
function rehome({ hasCommas, newLine }: List, around: Surroundings[], entries: Entry[]): string {
  const staying = new Set(entries.map(({ index }) => index));
  let orphans = '';
  let lostBreak = '';
  around.forEach((member, index) => {
    const { lead, trail } = member;
    const cut = lastBreak(lead);
    const hasBlankLine = /^\s*\n[ \t]*\r?\n/.test(lead);
    if (hasBlankLine && !orphans.trim()) orphans = '';
    if (staying.has(index)) {
      const ownLine = cut < 0 && (lostBreak || orphans) ? (lostBreak || newLine) + lead.trimStart() : lead;
      member.lead = orphans + ownLine;
      orphans = lostBreak = '';
    } else if (cut >= 0) {
      orphans += lead.slice(0, cut);
      lostBreak = /^\s*/.exec(lead.slice(cut))![0];
    } else if (hasCommas && !lostBreak && index > 0 && staying.has(index - 1)) {
      // The comment on a line that other members share is theirs too.
      if (endsInLineComment(trail)) around[index - 1].trail += trail;
    }
  });
  return orphans.trim() ? orphans : '';
}

/** Where the last line break outside a block comment starts, or -1. */
function lastBreak(space: string): number {
  let last = -1;
  for (const { 0: found, index } of space.matchAll(/(?:\/\/|#)[^\r\n]*|\/\*[^]*?\*\/|\r\n?|\n/g)) {
    if (BREAK.test(found[0])) last = index;
  }
  return last;
}

function endsInLineComment(space: string): boolean {
  if (!space) return false;
  const lastLine = space.slice(lastBreak(space) + 1);
  return /\/\/|#/.test(lastLine.replace(/(\/\/|#).*|\/\*[^]*?\*\//g, '$1'));
}
