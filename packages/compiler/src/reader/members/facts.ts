import type { APIRequestGenerator, Checker, IndexInfo, Symbol, Type } from 'typescript/sync';
import { isPlatform } from '../../typescript/files.js';
import { isKnownBuiltin } from './builtin-names.js';
import { ts } from '../../typescript/api.js';

/** What TypeScript has to be asked about a type in order to describe it. */
export interface Facts {
  type: Type;
  symbol?: Symbol;
  alias?: Symbol;
  /** The members of a union or an intersection, or the placeholders of a template. */
  parts: readonly Type[];
  /** The type arguments of a tuple or of a built-in class. */
  typeArguments: readonly Type[];
  isCallable: boolean;
  properties: readonly Symbol[];
  /** One for each property. */
  propertyTypes: readonly Type[];
  indexes: readonly IndexInfo[];
}

/** Whether a symbol is a class or an interface of the language, the browser or Node. */
export function isPlatformType(symbol: Symbol | undefined): symbol is Symbol {
  if (!symbol || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) return false;
  return symbol.declarations.some(({ path }) => isPlatform(path));
}

/** Asks about one type. It is a generator so that the questions about many types travel together. */
export function* factsOf(checker: Checker, given: Type): APIRequestGenerator<Facts> {
  const { TypeFlags, all } = ts;
  // Reducing drops the intersections that no value satisfies.
  const type = given.flags & TypeFlags.UnionOrIntersection ? yield* given.getReducedType.gen() : given;
  const [symbol, alias] = yield* all(type.getSymbol.gen(), given.getAliasSymbol.gen());
  const facts: Facts = {
    type,
    symbol,
    alias,
    parts: [],
    typeArguments: [],
    isCallable: false,
    properties: [],
    propertyTypes: [],
    indexes: [],
  };
  if (type.isUnionType() || type.isIntersectionType() || type.isTemplateLiteralType()) {
    facts.parts = yield* type.getTypes.gen();
  }
  if (type.isTupleType() || (isPlatformType(symbol) && isKnownBuiltin(symbol.name))) {
    if (type.isTypeReference()) facts.typeArguments = yield* checker.getTypeArguments.gen(type);
    return facts;
  }
  const isBranded = facts.parts.some(({ flags }) => flags & TypeFlags.Primitive);
  if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || isBranded) return facts;

  const [calls, constructions, properties, indexes] = yield* all(
    type.getCallSignatures.gen(),
    type.getConstructSignatures.gen(),
    type.getProperties.gen(),
    type.getIndexInfos.gen(),
  );
  if (calls.length + constructions.length > 0) return { ...facts, isCallable: true };
  const propertyTypes = properties.length > 0 ? yield* checker.getTypeOfSymbol.gen(properties) : [];
  return { ...facts, properties, propertyTypes, indexes };
}
