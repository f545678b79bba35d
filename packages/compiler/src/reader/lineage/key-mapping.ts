// TypeScript links a mapped type's property to the one that it was made from only in the plainest cases. For the
// rest, the link is in how the type is written: a property for the key `K` is made from `T[K]`.
import type { ConditionalType, MappedType, Type } from 'typescript/sync';
import { ensure } from '../../../../runtime/src/for-compiler.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';
import { bind, boundTo, branchOf, evaluate, namesOf, type Scope } from './evaluate.js';

/** A property of an object type. */
export interface Place {
  owner: Type;
  name: string;
}

/** Where the properties of a mapped type come from. */
export interface KeyMapping {
  /** What each property is made from, by its name. */
  sources: Map<string, Place[]>;
  /** What is made into a property whose name can't be worked out, unless it is left out. */
  unmatched: Place[];
  /** Whether all keys get one type, as in a `Record`: it is a table, and no copy of anything. */
  isUniform: boolean;
}

/** How many types are looked at for one key. */
const MAX_STEPS = 400;
/** How many conditional types that can't be decided are followed both ways. Each way costs TypeScript an instance. */
const MAX_GUESSES = 4;

/** The search for what one property is made from. */
interface Search {
  places: Place[];
  mentionsKey: boolean;
  guesses: number;
  /** The object types that have been entered, which may be recursive. */
  visited: Set<Type>;
}

/** Works out where the properties of a mapped type come from. */
export function keyMappingOf(view: View, type: MappedType): KeyMapping {
  const parameter = type.getTypeParameter();
  const constraint = type.getConstraintType();
  const keys = constraint.isUnionType() ? constraint.getTypes() : [constraint];
  const names = new Set(type.getProperties().map(({ name }) => name));
  const mapping: KeyMapping = { sources: new Map(), unmatched: [], isUniform: keys.length > 1 };

  for (const key of keys) {
    const scope = (): Scope =>
      bind({ view, bindings: new Map(), budget: { steps: MAX_STEPS } }, [[parameter, key]]);
    const computed = namesOf(type.getNameType() ?? parameter, scope());
    const images = computed?.every((name) => names.has(name)) ? computed : respelt(key, names);
    if (images?.length === 0) continue;
    const search: Search = { places: [], mentionsKey: false, guesses: 0, visited: new Set() };
    findLookups(type.getTemplateType(), scope(), search);
    if (!search.mentionsKey) break;
    mapping.isUniform = false;
    if (!images) mapping.unmatched.push(...search.places);
    for (const name of images ?? []) ensure(mapping.sources, name, () => []).push(...search.places);
  }
  return mapping;
}

/** A name without its case and separators, so that `createdAt`, `created_at` and `createdAt?` are one. */
export function foldName(name: string): string {
  return name.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
}

/** The one name that is a key in another spelling. A change of case takes more than can be evaluated here. */
function respelt(key: Type, names: Set<string>): string[] | undefined {
  if (!key.isStringLiteralType()) return undefined;
  const alike = [...names].filter((name) => foldName(name) === foldName(key.value));
  if (alike.length > 1 && names.has(key.value)) return [key.value];
  return alike.length === 1 ? alike : undefined;
}

/** Notes each `T[K]` that goes into a type. */
function findLookups(type: Type, scope: Scope, search: Search): void {
  if (boundTo(type, scope)) search.mentionsKey = true;
  if (search.visited.has(type)) return;
  if (type.isObjectType()) search.visited.add(type);
  if (scope.budget.steps-- <= 0) return;
  if (type.isConditionalType()) return findInConditional(type, scope, search);
  for (const inner of typesIn(scope.view, type)) findLookups(inner, scope, search);
  // In `T[K]['data']`, only the first step is the key's.
  if (!type.isIndexedAccessType() || type.getIndexType().isLiteralType()) return;
  const names = namesOf(type.getIndexType(), scope) ?? [];
  const owners = (names.length > 0 && evaluate(type.getObjectType(), scope)) || [];
  search.places.push(...owners.flatMap((owner) => names.map((name) => ({ owner, name }))));
}

function findInConditional(conditional: ConditionalType, scope: Scope, search: Search): void {
  const known = search.places.length;
  findLookups(conditional.getCheckType(), scope, search);
  // What is tested is what is mapped, and the branches of a library's mapping are costly to instantiate.
  if (search.places.length > known) return;
  const branch = branchOf(conditional, scope);
  if (branch) return findLookups(...branch, search);
  if (search.guesses++ >= MAX_GUESSES) return;
  for (const type of [conditional.getTrueType(), conditional.getFalseType()])
    findLookups(type, scope, search);
}

/** The types that a type is written with, where a type parameter may be among them. */
function typesIn({ checker }: View, type: Type): readonly Type[] {
  if (type.isIndexedAccessType()) {
    const owner = type.getObjectType();
    return owner.isObjectType() ? [type.getIndexType()] : [owner, type.getIndexType()];
  }
  if (type.isUnionType() || type.isIntersectionType() || type.isTemplateLiteralType()) return type.getTypes();
  if (type.isIndexType() || type.isStringMappingType()) return [type.getTarget()];
  if (type.isSubstitutionType()) return [type.getBaseType()];
  if (type.isMappedType()) return [type.getConstraintType(), type.getTemplateType()];
  if (type.isTypeReference()) return type.isClassOrInterface() ? [] : checker.getTypeArguments(type);
  if (!type.isObjectType() || !(type.objectFlags & ts.ObjectFlags.Instantiated)) return [];
  const properties = type.getProperties();
  return properties.length > 0 ? checker.getTypeOfSymbol(properties) : [];
}
