// TypeScript's API can't instantiate a type, so this does it for the types that keys are computed with.
import type {
  ConditionalType,
  IndexedAccessType,
  LiteralType,
  Symbol,
  TemplateLiteralType,
  Type,
} from 'typescript/sync';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';
import { escapeText } from '../members/patterns.js';

/** What some type parameters stand for. */
export interface Scope {
  view: View;
  /** By each parameter's symbol, since TypeScript makes copies of the parameter itself. */
  bindings: Map<Symbol | undefined, Type>;
  /** Shared by the scopes inside this one, since a recursive conditional type may never end. */
  budget: { steps: number };
}

/** The members of a union, none for `never`, or `undefined` where they can't be worked out. */
type Members = readonly Type[] | undefined;

const STRING_MAPPINGS: Record<string, (text: string) => string> = {
  Uppercase: (text) => text.toUpperCase(),
  Lowercase: (text) => text.toLowerCase(),
  Capitalize: (text) => text.charAt(0).toUpperCase() + text.slice(1),
  Uncapitalize: (text) => text.charAt(0).toLowerCase() + text.slice(1),
};

/** The property names that a type stands for, if they can be worked out. */
export function namesOf(type: Type, scope: Scope): string[] | undefined {
  const members = evaluate(type, scope);
  return members?.every((one) => one.isLiteralType()) ? members.map(({ value }) => `${value}`) : undefined;
}

/** What a type is in a scope. It gives up at an object type that is made of a parameter. */
export function evaluate(type: Type, scope: Scope): Members {
  const inner = (part: Type): Members => evaluate(part, scope);
  const bound = boundTo(type, scope);
  if (bound) return [bound];
  if (scope.budget.steps-- <= 0) return undefined;
  if (type.flags & ts.TypeFlags.Never) return [];
  if (type.isSubstitutionType()) return inner(type.getBaseType());
  if (type.isUnionType())
    return isPlainUnion(type.getTypes()) ? [...type.getTypes()] : joined(type.getTypes().map(inner));
  if (type.isIntersectionType()) return narrowest(type, type.getTypes().map(inner), scope);
  if (type.isTemplateLiteralType()) return spellTemplate(type, scope);
  if (type.isIndexedAccessType()) return lookUp(type, scope);
  if (type.isConditionalType()) {
    const branch = branchOf(type, scope);
    return branch && evaluate(...branch);
  }
  if (type.isStringMappingType()) {
    const text = textOf(type.getTarget(), scope);
    const convert = STRING_MAPPINGS[type.getSymbol()!.name];
    return text === undefined ? undefined : [scope.view.memo(literalOf, convert(text))];
  }
  if (type.isIndexType()) return keysOf(type.getTarget(), scope);
  return type.flags & ts.TypeFlags.Instantiable ? undefined : [type];
}

/** The branch that a conditional type takes, and the scope in it. */
export function branchOf(conditional: ConditionalType, scope: Scope): [Type, Scope] | undefined {
  const [subject, bound] = [conditional.getCheckType(), conditional.getExtendsType()];
  const checked = mayHoldParameter(subject) ? undefined : evaluate(subject, scope);
  const inner = checked && match(checked, bound, conditional.getRoot().inferTypeParameters, scope);
  if (inner === undefined) return undefined;
  return inner ? [conditional.getTrueType(), inner] : [conditional.getFalseType(), scope];
}

/** The scope in which some types extend a bound, `false` if they don't, or `undefined` if that can't be told. */
function match(
  checked: readonly Type[],
  bound: Type,
  inferred: readonly Type[],
  scope: Scope,
): Scope | false | undefined {
  const [only] = checked.length === 1 ? checked : [];
  if (only && inferred.includes(bound)) return bind(scope, [[bound, only]]);
  if (only?.isStringLiteralType() && inferred.length > 0 && bound.isTemplateLiteralType())
    return matchTemplate(only.value, bound, inferred, scope);
  if (inferred.length > 0 || mayHoldParameter(bound))
    return only?.isLiteralType() && bound.isObjectType() ? false : undefined;
  const { checker } = scope.view;
  const bounds = evaluate(bound, scope);
  const fits = (member: Type, one: Type): boolean =>
    member.isLiteralType() && one.isLiteralType()
      ? member.value === one.value
      : checker.isTypeAssignableTo(member, one);
  return bounds && checked.every((member) => bounds.some((one) => fits(member, one))) && scope;
}

/** As in TypeScript, a placeholder ends where the text after it first occurs, or after one character if there is none. */
function matchTemplate(
  text: string,
  template: TemplateLiteralType,
  inferred: readonly Type[],
  scope: Scope,
): Scope | false | undefined {
  const { texts } = template;
  const placeholders = template.getTypes();
  const pieces = placeholders.map((placeholder, index) => {
    const isLast = index === placeholders.length - 1;
    if (inferred.includes(placeholder) || placeholder.flags & ts.TypeFlags.String)
      return isLast || texts[index + 1] ? '([^]*?)' : '([^])';
    const known = textOf(placeholder, scope);
    return known && `(${escapeText(known)})`;
  });
  if (pieces.includes(undefined)) return undefined;
  const pattern = texts.map((before, index) => escapeText(before) + (pieces[index] ?? '')).join('');
  const found = new RegExp(`^${pattern}$`).exec(text);
  if (!found) return false;
  return bind(
    scope,
    placeholders.flatMap((one, index): [Type, Type][] =>
      inferred.includes(one) ? [[one, scope.view.memo(literalOf, found[index + 1])]] : [],
    ),
  );
}

/** A scope in which some more type parameters stand for types. */
export function bind(scope: Scope, added: [parameter: Type, type: Type][]): Scope {
  const bindings = new Map(scope.bindings);
  for (const [parameter, type] of added) bindings.set(parameter.getSymbol(), type);
  return { ...scope, bindings };
}

/** What a type stands for, if it is one of a scope's parameters. */
export function boundTo(type: Type, { bindings }: Scope): Type | undefined {
  return type.isTypeParameter() ? bindings.get(type.getSymbol()) : undefined;
}

/** As `[T[K]]` and `Pick<T, K>` do. Compared as they stand, they would give an answer for no key in particular. */
function mayHoldParameter(type: Type): boolean {
  return (
    type.isTupleType() || (type.isObjectType() && Boolean(type.objectFlags & ts.ObjectFlags.Instantiated))
  );
}

function isPlainUnion(members: readonly Type[]): boolean {
  return members.every((member) => member.isLiteralType());
}

function joined(parts: Members[]): Members {
  return parts.every((part) => !!part) ? parts.flat() : undefined;
}

function textOf(type: Type, scope: Scope): string | undefined {
  const names = namesOf(type, scope);
  return names?.length === 1 ? names[0] : undefined;
}

/** An intersection such as `K & string`. */
function narrowest(whole: Type, parts: Members[], scope: Scope): Members {
  if (!parts.every((part) => !!part)) return undefined;
  const literals = parts.find(isPlainUnion);
  const allows = (part: readonly Type[], literal: Type): boolean =>
    isPlainUnion(part)
      ? part.some((one) => (one as LiteralType).value === (literal as LiteralType).value)
      : part.some((one) => scope.view.checker.isTypeAssignableTo(literal, one));
  return literals?.filter((literal) => parts.every((part) => allows(part, literal))) ?? [whole];
}

function spellTemplate(template: TemplateLiteralType, scope: Scope): Members {
  const { Instantiable, Primitive } = ts.TypeFlags;
  const placeholders = template.getTypes();
  // A pattern, such as `_${string}`, is no less known for being no one name.
  if (placeholders.every(({ flags }) => flags & Primitive && !(flags & Instantiable))) return [template];
  const pieces = placeholders.map((placeholder) => textOf(placeholder, scope));
  if (pieces.includes(undefined)) return undefined;
  const text = template.texts.map((before, index) => before + (pieces[index] ?? '')).join('');
  return [scope.view.memo(literalOf, text)];
}

function lookUp(access: IndexedAccessType, scope: Scope): Members {
  const owners = evaluate(access.getObjectType(), scope);
  const name = owners && textOf(access.getIndexType(), scope);
  if (!owners || name === undefined) return undefined;
  return joined(
    owners.map((owner) => {
      const found = scope.view.checker.getTypeOfPropertyOfType(owner, name);
      return found && (found.isUnionType() ? found.getTypes() : [found]);
    }),
  );
}

function keysOf(target: Type, scope: Scope): Members {
  const owners = evaluate(target, scope);
  if (owners?.length !== 1) return undefined;
  return owners[0].getProperties().map(({ name }) => scope.view.memo(literalOf, name));
}

function literalOf({ checker }: View, text: string): Type {
  return checker.getStringLiteralType(text);
}
