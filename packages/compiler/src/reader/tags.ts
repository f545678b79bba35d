import type { Node } from 'typescript/ast';
import type { Symbol, Type } from 'typescript/sync';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import { SourceText } from '../diagnostics/diagnostics.js';
import type { Tag } from '../shapes/shape.js';
import type { Defect } from './description.js';
import { isPlatformType } from './facts.js';
import { basesOf } from './heritage.js';
import { declarationsOf, ownerOf, type Member } from './members.js';
import { tagsIn } from './tag-comments.js';
import { ts } from '../typescript/api.js';
import type { View } from '../typescript/view.js';

function propertiesByName(_: View, type: Type): Map<string, Symbol> {
  return new Map(type.getProperties().map((property) => [property.name, property]));
}

/** The tags of a property: those on its declarations, and on the declarations that they override or implement. */
export function tagsOf(view: View, { symbol, declarations }: Member): Tag[] {
  const tags = new Set<Tag>();
  const reached = new Set<Node>(declarations);
  for (const declaration of reached) {
    for (const tag of tagsIn(declaration.getSourceFile()).byDeclaration.get(declaration) ?? []) tags.add(tag);
    for (const base of basesOf(view, ownerOf(declaration))) {
      const overridden = view.memo(propertiesByName, base.type).get(symbol.name);
      for (const earlier of overridden ? declarationsOf(overridden) : []) reached.add(earlier);
    }
  }
  return [...tags].sort();
}

/** Finds a `key` tag that can't identify an element. */
export function checkKeys(tagged: { member: Member; tags: Tag[] }[]): Defect | undefined {
  const keys = tagged.filter(({ tags }) => tags.includes('key'));
  if (keys.length === 0) return undefined;
  const [{ member, tags }, second] = keys;
  const { name } = member.symbol;
  let reason: string | undefined;
  if (second) reason = `"${second.member.symbol.name}" is a key of the same type`;
  else if (tags.includes('ignore')) reason = `"${name}" is ignored`;
  else if (isContainer(member.type)) reason = `"${name}" is a collection or a function`;
  return reason ? defectAt(member, faults.misplacedKey(reason)) : undefined;
}

/** Finds a tag among members that no routine looks at. */
export function checkUntagged(view: View, members: Member[], reason: string): Defect | undefined {
  const tagged = members.find((member) => tagsOf(view, member).length > 0);
  return tagged && defectAt(tagged, faults.ineffectiveTag(reason));
}

function defectAt({ declarations: [declaration] }: Member, fault: Fault): Defect {
  const { fileName, text } = declaration.getSourceFile();
  const span = { start: declaration.getStart(), end: declaration.end };
  return { diagnostic: new SourceText(fileName, text).diagnose(fault, span) };
}

function isContainer(type: Type): boolean {
  if (type.isUnionType()) return type.getTypes().some(isContainer);
  if (!(type.flags & ts.TypeFlags.Object) || type.isTupleType()) return false;
  const symbol = type.getSymbol();
  if (isPlatformType(symbol)) return /^(Readonly)?(Array|Map|Set)$/.test(symbol.name);
  return type.getIndexInfos().length + type.getCallSignatures().length > 0;
}
