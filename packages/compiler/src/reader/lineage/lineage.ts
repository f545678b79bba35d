import type {
  Node,
  ObjectLiteralExpression,
  PropertyAccessExpression,
  PropertyAssignment,
  SpreadAssignment,
} from 'typescript/ast';
import type { MappedType, Symbol, Type } from 'typescript/sync';
import { ts } from '../../typescript/api.js';
import { isInstalled } from '../../typescript/files.js';
import type { View } from '../../typescript/view.js';
import { basesOf } from '../members/heritage.js';
import { foldName, keyMappingOf, type Place } from './key-mapping.js';
import { declarationsOf, ownerOf } from '../members/members.js';

/** What a property descends from, and so takes its tags from. */
export interface Lineage {
  /** Its own declarations, then those that it overrides, implements or was mapped from. */
  declarations: Node[];
  /** Set where the trail ends at a computed type, which may have made the property from anything. */
  isBroken: boolean;
  /** What may have been renamed to it, in a way that can't be worked out. */
  candidates: Place[];
}

/** Each property of a type, with the symbols that TypeScript knows it to be made from. */
type Properties = Map<string, { symbol: Symbol; roots: readonly Symbol[] }>;

/** The lineage of each property of a type, by its name. */
export function lineagesOf(view: View, type: Type): Map<string, Lineage> {
  return view.memo(traceAll, type);
}

function traceAll(view: View, owner: Type): Map<string, Lineage> {
  const names = [...view.memo(propertiesOf, owner).keys()];
  return new Map(names.map((name) => [name, trace(view, { owner, name })]));
}

function trace(view: View, start: Place): Lineage {
  const declarations = new Set<Node>();
  const lineage: Lineage = { declarations: [], isBroken: false, candidates: [] };
  const places = new Map<string, Place>();
  const reach = (place: Place): unknown => places.set(`${place.owner.id} ${place.name}`, place);
  reach(start);
  for (const place of places.values()) {
    const property = view.memo(propertiesOf, place.owner).get(place.name);
    if (!property) continue;
    const { symbol, roots } = property;
    for (const declaration of [...new Set([symbol, ...roots])].flatMap(declarationsOf)) {
      if (declarations.has(declaration)) continue;
      declarations.add(declaration);
      overriddenBy(view, declaration).forEach((owner) => reach({ owner, name: nameOf(declaration, place) }));
      if (place !== start || symbol.checkFlags & ts.CheckFlags.Mapped)
        aliasedBy(view, declaration).forEach(reach);
    }
    if (roots.some((root) => root.declarations.length === 0)) sourcesOf(view, place, lineage).forEach(reach);
    else if (roots[0] !== symbol) otherSourcesOf(view, place).forEach(reach);
  }
  return { ...lineage, declarations: [...declarations] };
}

function propertiesOf({ api, checker }: View, type: Type): Properties {
  const symbols = type.getProperties();
  const { Mapped, Synthetic } = ts.CheckFlags;
  const derived = symbols.filter(({ checkFlags }) => checkFlags & (Mapped | Synthetic));
  const found = derived.length > 0 ? api.batch(...derived.map((one) => checker.getRootSymbols.gen(one))) : [];
  const roots = new Map(derived.map((symbol, index) => [symbol, found[index]]));
  return new Map(symbols.map((symbol) => [symbol.name, { symbol, roots: roots.get(symbol) ?? [symbol] }]));
}

/** The types in which a declaration may override a property. */
function overriddenBy(view: View, declaration: Node): Type[] {
  return basesOf(view, ownerOf(declaration)).map(({ type }) => type);
}

/** A declaration's own name, which a mapped type may have changed. */
function nameOf(declaration: Node, place: Place): string {
  return (declaration as { name?: { text?: string } }).name?.text ?? place.name;
}

/** In `select({ isAdmin: users.admin })`, a property of the row is made from a column that has its own declaration. */
function aliasedBy({ checker }: View, declaration: Node): Place[] {
  if (declaration.kind !== ts.SyntaxKind.PropertyAssignment) return [];
  const { initializer } = declaration as PropertyAssignment;
  if (initializer.kind !== ts.SyntaxKind.PropertyAccessExpression) return [];
  const { expression, name } = initializer as PropertyAccessExpression;
  const [owner, column] = checker.getTypeAtLocation([expression, initializer]);
  // A column or a schema has methods. Plain data that is copied into a new object starts afresh.
  const isDescriptor = column.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);
  return isDescriptor && !(column.flags & ts.TypeFlags.Primitive) ? [{ owner, name: name.text }] : [];
}

/** One step back from a property that has no declaration. Where there is none to take, the lineage is told. */
function sourcesOf(view: View, { owner, name }: Place, lineage: Lineage): Place[] {
  if (!owner.isMappedType()) {
    const parts = view.memo(partsOf, owner).filter((part) => view.memo(propertiesOf, part).has(name));
    lineage.isBroken ||= parts.length === 0;
    return parts.map((part) => ({ owner: part, name }));
  }
  const { sources, unmatched, isUniform } = view.memo(keyMappingOf, owner);
  const places = sources.get(name) ?? [];
  // A lookup under another name may be one in a table of types, which says nothing of the property's origin.
  lineage.isBroken ||= !isUniform && !places.some((place) => foldName(name).includes(foldName(place.name)));
  if (places.length > 0) return places;
  const [root] = view.memo(propertiesOf, owner).get(name)!.roots;
  const renamed = unmatched.filter(
    (place) => view.memo(propertiesOf, place.owner).get(place.name)?.roots[0] === root,
  );
  if (renamed.length > 0) return renamed;
  lineage.candidates.push(...unmatched);
  return [];
}

/** In `{ [K in keyof Labels]: User[K] }`, TypeScript links a property to its label, though it is made from the user. */
function otherSourcesOf(view: View, { owner, name }: Place): Place[] {
  if (!owner.isMappedType()) return view.memo(partsOf, owner).map((part) => ({ owner: part, name }));
  return view.memo(mayHaveOtherSources, owner)
    ? (view.memo(keyMappingOf, owner).sources.get(name) ?? [])
    : [];
}

/** Whether a template passes its source on as it is, as those of `Partial` and `Pick` do. */
function isLookup(template: Type): boolean {
  return template.isUnionType() ? template.getTypes().some(isLookup) : template.isIndexedAccessType();
}

/** Most mapped types look up only the type whose keys they have, and some are costly to follow. */
function mayHaveOtherSources(_: View, type: MappedType): boolean {
  const symbol = type.getSymbol();
  const written =
    symbol && !symbol.declarations.some(({ path }) => isInstalled(path)) ? declarationsOf(symbol) : [];
  const names = written.flatMap((node) =>
    Array.from(node.getText().matchAll(/keyof\s+([\w$]+)|([\w$]+)\[(?!])/g)),
  );
  const isOdd = new Set(names.map(([, keysOf, lookedUp]) => keysOf ?? lookedUp)).size > 1;
  return isOdd || isLookup(type.getTemplateType());
}

/** The types whose properties a type has as they are: its members, its bases, or what is spread into it. */
function partsOf(view: View, type: Type): readonly Type[] {
  if (type.isUnionType() || type.isIntersectionType()) return type.getTypes();
  const symbol = type.getSymbol();
  return (symbol ? declarationsOf(symbol) : []).flatMap((node) => {
    if (node.kind !== ts.SyntaxKind.ObjectLiteralExpression)
      return basesOf(view, node).map((base) => base.type);
    const spreads = [...(node as ObjectLiteralExpression).properties].filter(
      (property): property is SpreadAssignment => property.kind === ts.SyntaxKind.SpreadAssignment,
    );
    return spreads.map(({ expression }) => view.checker.getTypeAtLocation(expression));
  });
}
