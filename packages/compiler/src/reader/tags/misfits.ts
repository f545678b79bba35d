import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { faults, type Fault } from '../../diagnostics/catalogue.js';
import type { Tag } from '../../shapes/shape.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';
import { isPlatformType } from '../members/facts.js';
import type { Member } from '../members/members.js';

/** Why a property can't have the tags that are `written` on some declarations, if it can't. */
export function misfitOf({ checker }: View, member: Member, tags: Tag[], written: Node[]): Fault | undefined {
  const name = `"${member.symbol.name}"`;
  // `Box<number>` and `Flags<Post>` are no mistakes if the tag suits the type that it was written on.
  const suits = (test: (type: Type) => boolean): boolean =>
    mayHold(member.type, test) || written.some((node) => mayHold(checker.getTypeAtLocation(node), test));
  if (tags.includes('key')) {
    if (tags.includes('ignore')) return faults.misplacedKey(`${name} is ignored`);
    if (isContainer(member.type) && !suits(isScalar))
      return faults.misplacedKey(`${name} is a collection or a function`);
  }
  if (tags.includes('text')) {
    if (tags.includes('key')) return faults.misplacedText(`${name} is a key, which is never edited`);
    if (tags.includes('atomic')) return faults.misplacedText(`${name} is atomic, so it is replaced whole`);
    if (!suits(isFreeText)) return faults.misplacedText(`${name} holds no free text`);
  }
  if (tags.includes('unordered') && !suits(isList))
    return faults.misplacedUnordered(`${name} is not an array of any length`);
  return undefined;
}

function mayHold(type: Type, test: (type: Type) => boolean): boolean {
  if (type.isUnionType() || type.isIntersectionType())
    return type.getTypes().some((one) => mayHold(one, test));
  const { Any, Unknown, Never, InstantiableNonPrimitive } = ts.TypeFlags;
  return Boolean(type.flags & (Any | Unknown | Never | InstantiableNonPrimitive)) || test(type);
}

function isScalar({ flags }: Type): boolean {
  return Boolean(flags & ts.TypeFlags.Primitive) && !(flags & ts.TypeFlags.Nullable);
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
