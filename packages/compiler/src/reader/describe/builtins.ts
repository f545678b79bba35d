import type { Type } from 'typescript/sync';
import type { PrimitiveShape } from '../../shapes/shape.js';
import { COLLECTION, isKnownBuiltin, tagOf } from '../members/builtin-names.js';
import { dynamic, type Description } from './description.js';
import type { Facts } from '../members/facts.js';
import type { Member } from '../members/members.js';
import { isPackaged } from './natures.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

const BOXES = /^(String|Number|Boolean|BigInt|Symbol)$/;

/** Describes a type for which `isKnownBuiltin` holds. */
export function describeBuiltin(view: View, name: string, [first, second]: readonly Type[]): Description {
  const tag = tagOf(name);
  if (tag && BOXES.test(tag)) {
    // A primitive satisfies the type of its box, and so does a branded one that has been through a mapped type.
    const type = tag.toLowerCase() as PrimitiveShape['type'];
    const members = [view.invent({ kind: 'primitive', type }), view.invent({ kind: 'builtin', tag })];
    return { shape: { kind: 'union', members } };
  }
  if (tag) return { shape: { kind: 'builtin', tag } };
  if (name === 'Function') return { shape: { kind: 'primitive', type: 'function' } };
  switch (COLLECTION.exec(name)?.[1]) {
    case 'Array':
      return { shape: { kind: 'array', head: [], rest: view.refer(first), tail: [], minLength: 0 } };
    case 'Map':
      return { shape: { kind: 'map', key: view.refer(first), value: view.refer(second) } };
    case 'Set':
      return { shape: { kind: 'set', member: view.refer(first) } };
    default:
      return dynamic(`the type ${name}`);
  }
}

/**
 * Describes a type that has its members from a built-in class, as a subclass, an intersection or a mapped
 * type such as `Readonly<Date>` does. Its state is not in those members, so it must not pass for an object.
 */
export function describeDerived(view: View, facts: Facts, members: Member[]): Description | undefined {
  const inherited = members.filter(({ isPlatform, isSymbol }) => isPlatform && !isSymbol);
  if (inherited.length === 0) return undefined;
  const isClass = Boolean(facts.symbol && facts.symbol.flags & ts.SymbolFlags.Class);
  const methods = inherited.filter(({ role }) => role === 'method');
  const isError = ['name', 'message', 'stack'].every((name) =>
    members.some(({ symbol }) => symbol.name === name),
  );
  if (isError && ownersOf(view, inherited).includes('Error')) return describeBuiltin(view, 'Error', []);
  if (methods.length === 0) return undefined;

  const owners = ownersOf(view, methods);
  const base = owners.find(isKnownBuiltin);
  const opaque = dynamic(`the built-in type ${base ?? owners[0]}`);
  // A class that inherits nothing but methods, as from EventTarget, keeps its own state in its own fields.
  if (!base) return isClass && methods.length === inherited.length ? undefined : opaque;
  if (!COLLECTION.test(base)) return describeBuiltin(view, base, []);
  const contents = isClass ? undefined : contentsOf(base, facts, members);
  return contents ? describeBuiltin(view, base, contents) : dynamic(`a type that extends ${base}`);
}

/** Describes a package's class that acts as a Map or a Set without extending one, as an observable does. */
export function describeLookalike(facts: Facts, members: Member[]): Description | undefined {
  const names = new Set(
    members.filter(isPackaged).map(({ symbol }) => `${symbol.escapedName}`.replace(/@\d+$/, '')),
  );
  const has = (...wanted: string[]): boolean => wanted.every((name) => names.has(name));
  if (!has('has', 'delete', 'clear', 'size', 'forEach', '__@toStringTag') || has('hashCode'))
    return undefined;
  return dynamic(
    `the type ${facts.symbol?.name ?? 'of an object'}, which acts as a ${has('get') ? 'Map' : 'Set'}`,
  );
}

/** The names of the interfaces and classes that declare some members. */
function ownersOf({ api, checker }: View, members: Member[]): string[] {
  const roots = api.batch(...members.map(({ symbol }) => checker.getRootSymbols.gen(symbol)));
  const owners = api.batch(...roots.flat().map((root) => root.getParent.gen()));
  return owners.flatMap((owner) => (owner ? [owner.name] : []));
}

/** The type arguments of a collection, as its index signature or the callback of its `forEach` has them. */
function contentsOf(base: string, { indexes }: Facts, members: Member[]): Type[] | undefined {
  if (base.endsWith('Array')) {
    const index = indexes.find(({ keyType }) => keyType.flags & ts.TypeFlags.Number);
    return index && [index.valueType];
  }
  const [forEach] = members.find(({ symbol }) => symbol.name === 'forEach')?.type.getCallSignatures() ?? [];
  const [callback] = forEach?.getTypeParameterAtPosition(0).getCallSignatures() ?? [];
  return callback && [callback.getTypeParameterAtPosition(1), callback.getTypeParameterAtPosition(0)];
}
