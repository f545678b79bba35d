import type { Node } from 'typescript/ast';
import type { Symbol, Type } from 'typescript/sync';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import { SourceText } from '../diagnostics/diagnostics.js';
import type { Tag } from '../shapes/shape.js';
import type { Defect } from '../contract/description.js';
import { basesOf } from './heritage.js';
import { declarationsOf, ownerOf, type Member } from './members.js';
import { tagsIn } from './tag-comments.js';
import { misfitOf } from './tag-misfits.js';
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

/** Finds a tag that can't mean anything on its property. */
export function checkTags(view: View, tagged: { member: Member; tags: Tag[] }[]): Defect | undefined {
  for (const { member, tags } of tagged) {
    const fault = misfitOf(view, member, tags);
    if (fault) return defectAt(member, fault);
  }
  return undefined;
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

/** Finds a `key` tag that can't identify an element. */
export function checkKeys(tagged: { member: Member; tags: Tag[] }[]): Defect | undefined {
  const keys = tagged.map(({ member, tags }) => ({
    member,
    tags: tags.filter((tag) => tag === 'key' || tag === 'ignore'),
  }));
  return checkTags(undefined as never, keys);
}
