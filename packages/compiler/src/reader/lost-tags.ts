import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { ensure, escapeSegment } from '../../../runtime/src/for-compiler.js';
import type { Rules } from '../../../runtime/src/index.js';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import type { ShapeId, Tag } from '../shapes/shape.js';
import { ts } from '../typescript/api.js';
import { isInstalled } from '../typescript/files.js';
import type { View } from '../typescript/view.js';
import { foldName } from './key-mapping.js';
import { lineagesOf } from './lineage.js';
import { nodesBehind } from './mentions.js';
import { advance, positionsOutside } from './positions.js';
import { tagsOn } from './tags.js';
import { walk, type Walked } from './walk.js';

/** A tag that has no effect on a type, though it seems to be meant for a part of it. */
interface Loss {
  tag: Tag;
  /** The name of the property that it is written on. */
  name: string;
  /** The type where it is lost, and the ways from there to each property that it may be meant for. */
  id: ShapeId;
  paths: string[];
  cause: string;
}

/** What a search has found, and the files that it read. */
interface Search {
  losses: Loss[];
  files: string[];
}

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

/** The tags that don't reach a type, where no rule stands in for them. `origins` are the nodes that give the type. */
export function lostTagsOf(
  view: View,
  origins: Node[],
  walked: Walked,
  rules: Rules = {},
): { warnings: Fault[]; files: string[] } {
  const searches = [view.memo(findUnseen, walked), findUntraced(view, origins, walked)];
  const warnings = new Map<string, Fault>();
  for (const loss of searches.flatMap(({ losses }) => losses)) {
    // A recursive type loses one tag in many places. The next is told once the first has its rule.
    const subject = `${loss.tag} ${loss.name}`;
    const warning = !warnings.has(subject) && warningFor(loss, walked, rules);
    if (warning) warnings.set(subject, warning);
  }
  return {
    warnings: [...warnings.values()],
    files: searches.flatMap(({ files }) => files),
  };
}

function warningFor({ tag, name, id, paths, cause }: Loss, walked: Walked, rules: Rules): Fault | undefined {
  const standIns = [...(rules.ignore ?? []), ...(tag === 'key' ? keyPointers(rules) : (rules[tag] ?? []))];
  const uncovered = positionsOutside(walked, standIns)
    .filter((at) => at.id === id && paths.every((path) => !advance(at.pointers, path).includes('')))
    .map((at) => at.path + paths[0]);
  // A key means nothing outside an array.
  const pointer = uncovered.find((path) => tag !== 'key' || /\/\*\/[^/]*$/.test(path));
  return pointer === undefined ? undefined : faults.lostTag(tag, name, walked.text, pointer, cause);
}

/** An array that a rule gives any key needs no tag on its elements. */
function keyPointers({ keys = {} }: Rules): string[] {
  return Object.keys(keys).map((array) => `${array}/*`);
}

/** The tags inside the types that go to the dynamic engine. */
function findUnseen(view: View, { reached }: Walked): Search {
  const search: Search = { losses: [], files: [] };
  for (const [id, { shape }] of reached) {
    const type = view.typeAt(id) as Type | undefined;
    if (shape.kind !== 'dynamic' || !(type?.isObjectType() || type?.isIntersectionType())) continue;
    const cause = `the dynamic engine takes over there, because of ${shape.reason}`;
    for (const [name, { declarations }] of lineagesOf(view, type)) {
      const step = `/${escapeSegment(name)}`;
      for (const tag of tagsOn(declarations)) search.losses.push({ tag, name, id, paths: [step], cause });
      if (!declarations.some(isOwnField) || tagsOn(declarations).includes('ignore')) continue;
      const inner = view.memo(walk, view.checker.getTypeOfPropertyOfType(type, name)!);
      search.files.push(...inner.files);
      for (const found of tagsInside(inner))
        search.losses.push({ ...found, id, paths: [step + found.path], cause });
    }
  }
  return search;
}

function isOwnField(declaration: Node): boolean {
  const { PropertySignature, PropertyDeclaration, PropertyAssignment, Parameter } = ts.SyntaxKind;
  const isField = [PropertySignature, PropertyDeclaration, PropertyAssignment, Parameter].includes(
    declaration.kind,
  );
  return isField && !isInstalled(declaration.getSourceFile().fileName);
}

function tagsInside(walked: Walked): { tag: Tag; name: string; path: string }[] {
  return positionsOutside(walked, []).flatMap(({ id, path }) => {
    const { shape } = walked.reached.get(id)!;
    return (shape.kind === 'object' ? shape.properties : []).flatMap(({ name, tags }) =>
      tags.map((tag) => ({ tag, name, path: `${path}/${escapeSegment(name)}` })),
    );
  });
}

/** The tags that went into a type, and may be meant for a property whose origin can't be traced. */
function findUntraced(view: View, origins: Node[], walked: Walked): Search {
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
