import type { TupleTypeReference, Type } from 'typescript/sync';
import type { ArrayShape, PrimitiveShape } from '../../shapes/shape.js';
import { isKnownBuiltin } from '../members/builtin-names.js';
import { describeBuiltin } from './builtins.js';
import { anyObject, dynamic, type Description } from './description.js';
import { holdsBitSet } from './enums.js';
import { isPlatformType, type Facts } from '../members/facts.js';
import { isLib } from '../../typescript/files.js';
import { lineagesOf } from '../lineage/lineage.js';
import { describeObject, unresolved } from './objects.js';
import { templatePattern } from '../members/patterns.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

/** Describes one type, without a look inside the types that it refers to. */
export function describe(view: View, facts: Facts): Description {
  const { symbol, alias } = facts;
  const description = describeStructure(view, facts);
  const declarations = [...(symbol?.declarations ?? []), ...(alias?.declarations ?? [])];
  const name = nameOf(facts);
  const ancestors = facts.properties.length > 0 ? [...lineagesOf(view, facts.type).values()] : [];
  const files = new Set([
    ...declarations.map((handle) => view.fileOf(handle)),
    ...ancestors.flatMap((lineage) => lineage.declarations.map((node) => node.getSourceFile().fileName)),
    ...(description.files ?? []),
  ]);
  return {
    ...description,
    shape: name ? { ...description.shape, name } : description.shape,
    files: [...files],
    generic: genericOf(facts),
  };
}

function nameOf({ type, symbol, alias }: Facts): string | undefined {
  if (alias) return alias.name;
  const isNamed =
    symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum);
  const isArray = isPlatformType(symbol) && symbol.name.endsWith('Array') && type.isTypeReference();
  return isNamed && !isArray && !/^(__|default$)/.test(symbol.name) ? symbol.name : undefined;
}

/** Tells which declaration an object type is an instance of. */
function genericOf({ type, symbol }: Facts): string | undefined {
  if (!type.isObjectType()) return undefined;
  const isInstance = type.objectFlags & (ts.ObjectFlags.Instantiated | ts.ObjectFlags.Reference);
  if (!isInstance || type.isClassOrInterface()) return undefined;
  return symbol ? `${symbol.id}` : 'tuple';
}

function describeStructure(view: View, facts: Facts): Description {
  const { type, symbol, alias, parts } = facts;
  const { TypeFlags } = ts;
  if (type.isErrorType()) return unresolved(alias?.name);
  if (type.isLiteralType()) return { shape: { kind: 'literal', value: type.value } };
  if (type.isTemplateLiteralType())
    return { shape: { kind: 'template', pattern: templatePattern(type.texts, parts) } };
  if (type.flags & TypeFlags.Never) return oneOf(view, []);
  if (type.isUnionType())
    return oneOf(view, holdsBitSet(view, parts) ? [view.checker.getNumberType(), ...parts] : parts);
  if (type.flags & TypeFlags.NonPrimitive) return anyObject('object');
  const primitive = facts.isCallable ? 'function' : primitiveOf(type);
  if (primitive) return { shape: { kind: 'primitive', type: primitive } };
  if (type.isTupleType()) return { shape: tupleOf(view, type, facts.typeArguments) };
  if (isPlatformType(symbol) && isKnownBuiltin(symbol.name)) {
    return describeBuiltin(view, symbol.name, facts.typeArguments);
  }

  if (type.isMappedType() && type.getConstraintType().isErrorType()) return unresolved(undefined);

  const essence = essenceOf(facts);
  if (essence) return oneOf(view, [essence]);
  const open = [type, ...parts].find(isOpen);
  if (!open && (type.isObjectType() || type.isIntersectionType())) return describeObject(view, facts);
  const text = view.checker.typeToString(open ?? type);
  return dynamic((open ?? type).isTypeParameter() ? `the type parameter ${text}` : `the type ${text}`);
}

function oneOf(view: View, types: readonly Type[]): Description {
  return { shape: { kind: 'union', members: types.map((type) => view.refer(type)) } };
}

function primitiveOf({ flags }: Type): PrimitiveShape['type'] | undefined {
  const { TypeFlags } = ts;
  if (flags & TypeFlags.StringLike) return 'string';
  if (flags & TypeFlags.NumberLike) return 'number';
  if (flags & TypeFlags.BigIntLike) return 'bigint';
  if (flags & TypeFlags.ESSymbolLike) return 'symbol';
  if (flags & TypeFlags.VoidLike) return 'undefined';
  return flags & TypeFlags.Null ? 'null' : undefined;
}

/** The type that has the same values as this one: what is under a brand, a `Readonly`, a `NoInfer` or `this`. */
function essenceOf({ type, alias, parts }: Facts): Type | undefined {
  if (type.isTypeParameter()) return type.isThisType ? type.getConstraint() : undefined;
  if (type.isSubstitutionType()) return type.getBaseType();
  if (alias?.name === 'Readonly' && alias.declarations.some(({ path }) => isLib(path))) {
    return type.getAliasTypeArguments()[0];
  }
  return parts.find((part) => part.flags & ts.TypeFlags.Primitive || part.isTupleType());
}

/** Whether a type's members depend on a type parameter, as those of `T` and `Partial<T>` do. */
function isOpen(type: Type): boolean {
  const { Instantiable, InstantiableNonPrimitive, Index } = ts.TypeFlags;
  if (!type.isMappedType()) return Boolean(type.flags & Instantiable);
  const keys = type.getConstraintType();
  const isVariable = (key: Type): boolean =>
    key.isUnionType() || key.isIntersectionType()
      ? key.getTypes().some(isVariable)
      : Boolean(key.flags & (InstantiableNonPrimitive | Index));
  return isVariable(keys);
}

function tupleOf(view: View, tuple: TupleTypeReference, elements: readonly Type[]): ArrayShape {
  const { Required, Rest, Variable } = ts.ElementFlags;
  const { elementFlags } = tuple.getTarget();
  const ids = elementFlags.map((flags, index) =>
    flags & Variable && !(flags & Rest)
      ? view.invent(dynamic('a generic tuple').shape)
      : view.refer(elements[index]),
  );
  const minLength = elementFlags.filter((flags) => flags & Required).length;
  const first = elementFlags.findIndex((flags) => flags & Variable);
  if (first < 0) return { kind: 'array', head: ids, tail: [], minLength };
  const last = elementFlags.findLastIndex((flags) => flags & Variable);
  const rest = view.invent({ kind: 'union', members: ids.slice(first, last + 1) });
  return { kind: 'array', head: ids.slice(0, first), rest, tail: ids.slice(last + 1), minLength };
}
