import type { Type } from 'typescript/sync';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import type { Tag } from '../shapes/shape.js';
import { ts } from '../typescript/api.js';
import type { View } from '../typescript/view.js';
import { isPlatformType } from './facts.js';
import type { Member } from './members.js';

/** Why a property can't have its tags, if it can't. */
export function misfitOf(view: View, member: Member, tags: Tag[]): Fault | undefined {
  const name = `"${member.symbol.name}"`;
  if (tags.includes('key')) {
    if (tags.includes('ignore')) return faults.misplacedKey(`${name} is ignored`);
    if (isContainer(member.type)) return faults.misplacedKey(`${name} is a collection or a function`);
  }
  if (tags.includes('text')) {
    if (tags.includes('key')) return faults.misplacedText(`${name} is a key, which is never edited`);
    if (tags.includes('atomic')) return faults.misplacedText(`${name} is atomic, so it is replaced whole`);
    if (!mayHold(view, member, isFreeText)) return faults.misplacedText(`${name} holds no free text`);
  }
  if (tags.includes('unordered') && !mayHold(view, member, isList))
    return faults.misplacedUnordered(`${name} is not an array of any length`);
  return undefined;
}

/** `Box<number>` and `Flags<Post>` are no mistakes if the tag suits the type that it was written on. */
function mayHold({ checker }: View, { type, declarations }: Member, test: (type: Type) => boolean): boolean {
  const { Any, Unknown, Never, InstantiableNonPrimitive } = ts.TypeFlags;
  const suits = (candidate: Type): boolean =>
    someOf(
      candidate,
      (one) => Boolean(one.flags & (Any | Unknown | Never | InstantiableNonPrimitive)) || test(one),
    );
  return suits(type) || declarations.some((declaration) => suits(checker.getTypeAtLocation(declaration)));
}

function someOf(type: Type, test: (type: Type) => boolean): boolean {
  const isCompound = type.isUnionType() || type.isIntersectionType();
  return isCompound ? type.getTypes().some((part) => someOf(part, test)) : test(type);
}

function isFreeText({ flags }: Type): boolean {
  return Boolean(flags & ts.TypeFlags.StringLike) && !(flags & ts.TypeFlags.StringLiteral);
}

function isList(type: Type): boolean {
  if (type.isTupleType()) return type.getTarget().elementFlags.some((one) => one & ts.ElementFlags.Variable);
  if (type.flags & ts.TypeFlags.NonPrimitive) return true;
  return type.isObjectType() && !!type.getNumberIndexType() && !!type.getProperty('concat');
}

function isContainer(type: Type): boolean {
  if (type.isUnionType()) return type.getTypes().some(isContainer);
  if (!type.isObjectType() || type.isTupleType()) return false;
  const symbol = type.getSymbol();
  if (isPlatformType(symbol)) return /^(Readonly)?(Array|Map|Set)$/.test(symbol.name);
  return type.getIndexInfos().length + type.getCallSignatures().length > 0;
}
