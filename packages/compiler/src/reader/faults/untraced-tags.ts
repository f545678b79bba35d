import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { ensure, escapeSegment } from '../../../../runtime/src/for-compiler.js';
import type { ShapeId } from '../../shapes/shape.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';
import { foldName } from '../lineage/key-mapping.js';
import { lineagesOf } from '../lineage/lineage.js';
import type { Search } from './loss.js';
import { nodesBehind } from '../lineage/mentions.js';
import { tagsOn } from '../tags/tags.js';
import type { Walked } from '../describe/walk.js';

/** A property that was computed in a way that can't be traced. */
interface Orphan {
  id: ShapeId;
  name: string;
  type: Type;
  /** The tagged declarations that may have been renamed to it. */
  candidates: Node[];
  /** The declarations that it has its tags from. */
  ancestors: Node[];
}

/** The tags that went into a type, and may be meant for a property whose origin can't be traced. */
export function findUntraced(view: View, origins: Node[], walked: Walked): Search {
  const orphans = view.memo(orphansOf, walked);
  if (orphans.length === 0) return { losses: [], files: [] };
  const nodes = new Set([...nodesBehind(view, origins), ...orphans.flatMap(({ candidates }) => candidates)]);
  const cause = "the type is computed in a way that can't be traced back to it";
  const losses = [...nodes].flatMap((node) => {
    const tags = tagsOn([node]);
    if (tags.length === 0) return [];
    const name = (node as Node & { name: Node }).name.getText().replace(/^['"]|['"]$/g, '');
    const byType = new Map<ShapeId, Orphan[]>();
    for (const heir of heirsOf(view, node, name, orphans)) ensure(byType, heir.id, () => []).push(heir);
    return [...byType].flatMap(([id, heirs]) => {
      const paths = heirs.map((heir) => `/${escapeSegment(heir.name)}`);
      return tags.map((tag) => ({ tag, name, id, paths, cause }));
    });
  });
  return { losses, files: [...new Set(Array.from(nodes, (node) => node.getSourceFile().fileName))] };
}

function orphansOf(view: View, { reached }: Walked): Orphan[] {
  return [...reached].flatMap(([id, { shape }]) => {
    const owner = view.typeAt(id) as Type | undefined;
    if (shape.kind !== 'object' || !owner) return [];
    return [...lineagesOf(view, owner)]
      .filter(([, { isBroken }]) => isBroken)
      .map(([name, lineage]) => ({
        id,
        name,
        ancestors: lineage.declarations,
        type: view.checker.getTypeOfPropertyOfType(owner, name)!,
        candidates: lineage.candidates.flatMap(
          (place) => lineagesOf(view, place.owner).get(place.name)?.declarations ?? [],
        ),
      }));
  });
}

/** The orphans that may have been made from a declaration, the likeliest first. If there are none, it was left out. */
function heirsOf({ checker }: View, declaration: Node, name: string, orphans: Orphan[]): Orphan[] {
  if (orphans.some(({ ancestors }) => ancestors.includes(declaration))) return [];
  const declared = checker.getTypeAtLocation(declaration).getNonNullableType();
  // A column or a schema describes a type, and an object may have been mapped too.
  const isAlike = ({ type }: Orphan): boolean =>
    !(declared.flags & ts.TypeFlags.Primitive) ||
    declaration.kind === ts.SyntaxKind.PropertyAssignment ||
    checker.isTypeAssignableTo(declared, type);
  const namesakes = orphans.filter((orphan) => foldName(orphan.name) === foldName(name));
  if (namesakes.length > 0) return namesakes.filter(isAlike);
  const renamed = orphans.filter((orphan) => orphan.candidates.includes(declaration) && isAlike(orphan));
  const overlaps = (orphan: Orphan): boolean =>
    foldName(orphan.name).includes(foldName(name)) || foldName(name).includes(foldName(orphan.name));
  return [...renamed.filter(overlaps), ...renamed.filter((orphan) => !overlaps(orphan))];
}
