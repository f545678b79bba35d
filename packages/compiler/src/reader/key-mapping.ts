// TypeScript links a mapped type's property to the one that it was made from only in the plainest cases. For the
// rest, the link is in how the type is written: a property for the key `K` is made from `T[K]`.
import type { MappedType, Type } from 'typescript/sync';
import { ts } from '../typescript/api.js';
import type { View } from '../typescript/view.js';
import { evaluate, type Binding } from './evaluate.js';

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

/** How many types inside a template are looked at. A recursive conditional type has no end of them. */
const MAX_VISITS = 80;

/** Works out where the properties of a mapped type come from. */
export function keyMappingOf(view: View, type: MappedType): KeyMapping {
  const parameter = type.getTypeParameter();
  const constraint = type.getConstraintType();
  const keys = constraint.isUnionType() ? constraint.getTypes() : [constraint];
  const renaming = type.getNameType();
  const { lookups, mentionsKey } = lookupsIn(
    view,
    [type.getTemplateType(), renaming ?? []].flat(),
    parameter,
  );
  const mapping: KeyMapping = {
    sources: new Map(),
    unmatched: [],
    isUniform: !mentionsKey && keys.length > 1,
  };
  const names = new Set(lookups.length > 0 ? type.getProperties().map(({ name }) => name) : []);

  for (const key of lookups.length > 0 ? keys : []) {
    const binding = { parameter, key };
    const places = lookups.flatMap(([owner, index]) =>
      (namesOf(view, index, binding) ?? []).map((name) => ({ owner, name })),
    );
    const images = namesOf(view, renaming ?? parameter, binding) ?? respelt(key, names);
    if (!images) mapping.unmatched.push(...places);
    for (const name of images ?? [])
      mapping.sources.set(name, [...(mapping.sources.get(name) ?? []), ...places]);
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

/** The property names that a type stands for, given the key. */
function namesOf(view: View, type: Type, binding: Binding): string[] | undefined {
  const values = evaluate(view, type, binding);
  return values?.every((value) => value.isLiteralType()) ? values.map(({ value }) => `${value}`) : undefined;
}

/** Each `T[…]` inside some types in which `T` is a known object type, and whether the key occurs at all. */
function lookupsIn(
  view: View,
  roots: Type[],
  parameter: Type,
): { lookups: [owner: Type, index: Type][]; mentionsKey: boolean } {
  const lookups: [Type, Type][] = [];
  const reached = new Set(roots);
  let visits = 0;
  for (const type of reached) {
    if (visits++ === MAX_VISITS) break;
    const owner = type.isIndexedAccessType() ? type.getObjectType() : undefined;
    const isKnown = owner && !(owner.flags & ts.TypeFlags.Instantiable);
    if (isKnown && type.isIndexedAccessType()) lookups.push([owner, type.getIndexType()]);
    for (const inner of typesIn(view, type)) if (!isKnown || inner !== owner) reached.add(inner);
  }
  return { lookups, mentionsKey: reached.has(parameter) };
}

/** The types that a type is written with, where a type parameter may be among them. */
function typesIn({ checker }: View, type: Type): readonly Type[] {
  if (type.isIndexedAccessType()) return [type.getObjectType(), type.getIndexType()];
  if (type.isConditionalType())
    return [type.getCheckType(), type.getExtendsType(), type.getTrueType(), type.getFalseType()];
  if (type.isUnionType() || type.isIntersectionType() || type.isTemplateLiteralType()) return type.getTypes();
  if (type.isIndexType() || type.isStringMappingType()) return [type.getTarget()];
  if (type.isSubstitutionType()) return [type.getBaseType()];
  if (type.isMappedType()) return [type.getConstraintType(), type.getTemplateType()];
  if (type.isTypeReference()) return type.isClassOrInterface() ? [] : checker.getTypeArguments(type);
  if (!type.isObjectType() || !(type.objectFlags & ts.ObjectFlags.Instantiated)) return [];
  const properties = type.getProperties();
  return properties.length > 0 ? checker.getTypeOfSymbol(properties) : [];
}
