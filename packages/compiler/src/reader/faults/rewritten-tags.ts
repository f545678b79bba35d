// A property that is written anew has a declaration of its own, and so no tags. Whether it was meant to keep those of
// the one whose place it takes can't be known, so the build asks.
import type {
  BindingElement,
  Node,
  PropertyAccessExpression,
  PropertyAssignment,
  ShorthandPropertyAssignment,
} from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { escapeSegment } from '../../../../runtime/src/for-compiler.js';
import { ts } from '../../typescript/api.js';
import { isInstalled } from '../../typescript/files.js';
import { childrenOf } from '../../typescript/syntax.js';
import type { View } from '../../typescript/view.js';
import type { Walked } from '../describe/walk.js';
import { lineagesOf, type Lineage } from '../lineage/lineage.js';
import { declarationsOf } from '../members/members.js';
import { tagsIn } from '../tags/comments.js';
import { tagsOn } from '../tags/tags.js';
import type { Search } from './loss.js';

/** A tagged declaration, and the name of the property that has taken its place. */
type Succession = [tagged: Node, heir: string];

const CAUSE = 'a property that is written anew takes its place';

/** The tags of the properties that others have taken the place of. */
export function findRewritten(view: View, { reached }: Walked): Search {
  const search: Search = { losses: [], files: [] };
  for (const [id, { shape }] of reached) {
    const type = view.typeAt(id) as Type | undefined;
    if (shape.kind !== 'object' || !type) continue;
    for (const [tagged, heir] of view.memo(successionsIn, type)) {
      const kept = shape.properties.find(({ name }) => name === heir)?.tags;
      const lost = tagsOn([tagged]).filter((tag) => kept && !kept.includes(tag));
      const paths = [`/${escapeSegment(heir)}`];
      search.losses.push(
        ...lost.map((tag) => ({ tag, name: nameOf(tagged) ?? heir, id, paths, cause: CAUSE })),
      );
      search.files.push(tagged.getSourceFile().fileName);
    }
  }
  return search;
}

function successionsIn(view: View, type: Type): Succession[] {
  const lineages = lineagesOf(view, type);
  const copies = [...lineages].flatMap(([heir, { declarations }]) =>
    declarations.flatMap((node) => fieldsCopiedTo(view, node)).map((field): Succession => [field, heir]),
  );
  return [...replacementsIn(lineages), ...copies];
}

/**
 * As in `Omit<User, 'id'> & { id: string }` and `schema.extend({ id })`. Most of both objects must be there, or the
 * two properties only share a name, as the ids of two joined tables do.
 */
function replacementsIn(lineages: Map<string, Lineage>): Succession[] {
  const present = new Set([...lineages.values()].flatMap(({ declarations }) => declarations));
  const isMostlyPresent = (owner: Node, except?: Node): boolean => {
    const members = childrenOf(owner).filter((node) => node !== except && isField(node));
    return members.filter((node) => present.has(node)).length * 2 > members.length;
  };
  const owners = new Set(Array.from(present, ({ parent }) => parent));
  const dropped = [...owners].flatMap(taggedIn).filter((node) => !present.has(node));
  return dropped.flatMap((tagged): Succession[] => {
    const heir = nameOf(tagged) ?? '';
    const written = lineages.get(heir)?.declarations ?? [];
    const isReplaced = written.length > 0 && written.every(({ parent }) => isMostlyPresent(parent));
    return isReplaced && isMostlyPresent(tagged.parent, tagged) ? [[tagged, heir]] : [];
  });
}

function taggedIn(owner: Node): Node[] {
  const { byDeclaration } = tagsIn(owner.getSourceFile());
  return byDeclaration.size > 0 ? childrenOf(owner).filter((node) => byDeclaration.has(node)) : [];
}

function isField({ kind }: Node): boolean {
  const { SyntaxKind: Kind } = ts;
  return [
    Kind.PropertySignature,
    Kind.PropertyDeclaration,
    Kind.PropertyAssignment,
    Kind.ShorthandPropertyAssignment,
    Kind.Parameter,
  ].includes(kind);
}

function nameOf(declaration: Node): string | undefined {
  return (declaration as { name?: { text?: string } }).name?.text;
}

/** The tagged fields of a schema or a table that a value is copied from, as in `transform((row) => ({ id: row.id }))`. */
function fieldsCopiedTo(view: View, declaration: Node): Node[] {
  const read = isInstalled(declaration.getSourceFile().fileName) ? undefined : readBy(view, declaration);
  if (!read) return [];
  const owner = view.checker.getTypeAtLocation(read.from).getNonNullableType();
  const sources = lineagesOf(view, owner).get(read.name)?.declarations ?? [];
  return sources.filter((node) => isAssignment(node) && tagsOn([node]).length > 0);
}

function isAssignment({ kind }: Node): boolean {
  return kind === ts.SyntaxKind.PropertyAssignment || kind === ts.SyntaxKind.ShorthandPropertyAssignment;
}

/** The property whose value one of an object literal's is given, by `row.id` or by a name that is taken out of `row`. */
function readBy({ checker }: View, declaration: Node): { from: Node; name: string } | undefined {
  if (!isAssignment(declaration)) return undefined;
  const { SyntaxKind: Kind } = ts;
  const isShort = declaration.kind === Kind.ShorthandPropertyAssignment;
  const value = isShort
    ? (declaration as ShorthandPropertyAssignment).name
    : (declaration as PropertyAssignment).initializer;
  if (value.kind === Kind.PropertyAccessExpression) {
    const { expression, name } = value as PropertyAccessExpression;
    return { from: expression, name: name.text };
  }
  if (value.kind !== Kind.Identifier) return undefined;
  const symbol = isShort
    ? checker.getShorthandAssignmentValueSymbol(declaration)
    : checker.getSymbolAtLocation(value);
  const [binding] = symbol ? declarationsOf(symbol) : [];
  if (binding?.parent.kind !== Kind.ObjectBindingPattern) return undefined;
  const { propertyName, name, dotDotDotToken } = binding as BindingElement;
  const { text } = (propertyName ?? name) as { text?: string };
  return dotDotDotToken || text === undefined ? undefined : { from: binding.parent, name: text };
}
