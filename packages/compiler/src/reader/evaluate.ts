// TypeScript's API can't instantiate a type, so this does it for the types that keys are renamed with.
import type { ConditionalType, IndexedAccessType, TemplateLiteralType, Type } from 'typescript/sync';
import { ts } from '../typescript/api.js';
import type { View } from '../typescript/view.js';

/** A mapped type's parameter, and the key that stands for it. */
export interface Binding {
  parameter: Type;
  key: Type;
}

/** The members of a union, none for `never`, or `undefined` where they can't be worked out. */
type Members = readonly Type[] | undefined;

const STRING_MAPPINGS: Record<string, (text: string) => string> = {
  Uppercase: (text) => text.toUpperCase(),
  Lowercase: (text) => text.toLowerCase(),
  Capitalize: (text) => text.charAt(0).toUpperCase() + text.slice(1),
  Uncapitalize: (text) => text.charAt(0).toLowerCase() + text.slice(1),
};

/** What a type is for one key. It gives up at an `infer`, and at an object type that is made of the key. */
export function evaluate(view: View, type: Type, binding: Binding): Members {
  const inner = (part: Type): Members => evaluate(view, part, binding);
  if (type === binding.parameter) return [binding.key];
  if (type.flags & ts.TypeFlags.Never) return [];
  if (type.isSubstitutionType()) return inner(type.getBaseType());
  if (type.isUnionType()) return joined(type.getTypes().map(inner));
  if (type.isIntersectionType()) return narrowest(view, type, type.getTypes().map(inner));
  if (type.isTemplateLiteralType()) return spellTemplate(view, type, binding);
  if (type.isIndexedAccessType()) return lookUp(view, type, binding);
  if (type.isConditionalType()) return choose(view, type, binding);
  if (type.isStringMappingType()) {
    const text = textOf(inner(type.getTarget()));
    const convert = STRING_MAPPINGS[type.getSymbol()!.name];
    return text === undefined ? undefined : [view.checker.getStringLiteralType(convert(text))];
  }
  return type.flags & ts.TypeFlags.Instantiable ? undefined : [type];
}

function joined(parts: Members[]): Members {
  return parts.every((part) => !!part) ? parts.flat() : undefined;
}

function textOf(members: Members): string | undefined {
  return members?.length === 1 && members[0].isLiteralType() ? `${members[0].value}` : undefined;
}

/** An intersection such as `K & string`. */
function narrowest({ checker }: View, whole: Type, parts: Members[]): Members {
  if (!parts.every((part) => !!part)) return undefined;
  const literals = parts.find((part) => part.every((member) => member.isLiteralType()));
  if (!literals) return [whole];
  return literals.filter((literal) =>
    parts.every((part) => part.some((member) => checker.isTypeAssignableTo(literal, member))),
  );
}

function spellTemplate(view: View, template: TemplateLiteralType, binding: Binding): Members {
  const placeholders = template.getTypes();
  // A pattern, such as `_${string}`, is no less known for being no one name.
  if (
    placeholders.every(({ flags }) => !(flags & ts.TypeFlags.Instantiable) && flags & ts.TypeFlags.Primitive)
  )
    return [template];
  const pieces = placeholders.map((placeholder) => textOf(evaluate(view, placeholder, binding)));
  if (pieces.includes(undefined)) return undefined;
  const text = template.texts.map((before, index) => before + (pieces[index] ?? '')).join('');
  return [view.checker.getStringLiteralType(text)];
}

function lookUp(view: View, access: IndexedAccessType, binding: Binding): Members {
  const owners = evaluate(view, access.getObjectType(), binding);
  const name = textOf(evaluate(view, access.getIndexType(), binding));
  if (!owners || name === undefined) return undefined;
  return joined(
    owners.map((owner) => {
      const found = view.checker.getTypeOfPropertyOfType(owner, name);
      return found && (found.isUnionType() ? found.getTypes() : [found]);
    }),
  );
}

function choose(view: View, conditional: ConditionalType, binding: Binding): Members {
  const sides = [conditional.getCheckType(), conditional.getExtendsType()];
  if (conditional.getRoot().inferTypeParameters.length > 0 || sides.some(mayWrapKey)) return undefined;
  const [checked, bounds] = sides.map((side) => evaluate(view, side, binding));
  if (!checked || !bounds) return undefined;
  const fits = (member: Type): boolean =>
    bounds.some((bound) => view.checker.isTypeAssignableTo(member, bound));
  const branch = checked.every(fits) ? conditional.getTrueType() : conditional.getFalseType();
  return evaluate(view, branch, binding);
}

/** As `[T[K]]` and `Pick<T, K>` do. Compared as they stand, they would give an answer for no key in particular. */
function mayWrapKey(type: Type): boolean {
  if (type.isTupleType()) return true;
  return type.isObjectType() && Boolean(type.objectFlags & ts.ObjectFlags.Instantiated);
}
