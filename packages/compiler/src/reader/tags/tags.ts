import type { Node } from 'typescript/ast';
import type { Defect } from '../../contract/description.js';
import { faults, type Fault } from '../../diagnostics/catalogue.js';
import { SourceText } from '../../diagnostics/diagnostics.js';
import type { Tag } from '../../shapes/shape.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';
import { lineagesOf } from '../lineage/lineage.js';
import type { Member } from '../members/members.js';
import { tagsIn } from './comments.js';
import { misfitOf } from './misfits.js';

/** The tags that are written on some declarations. */
export function tagsOn(declarations: Node[]): Tag[] {
  const tags = declarations.flatMap((node) => tagsIn(node.getSourceFile()).byDeclaration.get(node) ?? []);
  return [...new Set(tags)].sort();
}

/** The tags of a property: those on every declaration that it descends from. */
export function tagsOf(view: View, member: Member): Tag[] {
  return tagsOn(taggedAncestorsOf(view, member));
}

function taggedAncestorsOf(view: View, { owner, symbol }: Member): Node[] {
  const { declarations } = lineagesOf(view, owner).get(symbol.name)!;
  return declarations.filter((node) => tagsIn(node.getSourceFile()).byDeclaration.has(node));
}

/** Finds a tag that can't mean anything on its property. */
export function checkTags(view: View, tagged: { member: Member; tags: Tag[] }[]): Defect | undefined {
  for (const { member, tags } of tagged) {
    const written = tags.length > 0 ? taggedAncestorsOf(view, member) : [];
    const fault = written.length > 0 && misfitOf(view, member, tags, written);
    if (!fault) continue;
    // A column or a schema doesn't show which of the types that are inferred from it the tag is meant for.
    const isInferred = member.isMapped && written[0].kind === ts.SyntaxKind.PropertyAssignment;
    return defectAt(written[0], fault, isInferred ? 'warning' : 'error');
  }
  return undefined;
}

/** Finds a tag among members that no routine looks at. */
export function checkUntagged(view: View, members: Member[], reason: string): Defect | undefined {
  const [written] = members.flatMap((member) => taggedAncestorsOf(view, member));
  return written && defectAt(written, faults.ineffectiveTag(reason), 'error');
}

function defectAt(declaration: Node, fault: Fault, severity: 'error' | 'warning'): Defect {
  const { fileName, text } = declaration.getSourceFile();
  const span = { start: declaration.getStart(), end: declaration.end };
  return { diagnostic: new SourceText(fileName, text).diagnose(fault, span, severity) };
}
