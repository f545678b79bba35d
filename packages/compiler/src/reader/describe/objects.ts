import type { ClassDeclaration, Node } from 'typescript/ast';
import type { IndexInfo, Symbol, Type } from 'typescript/sync';
import { faults } from '../../diagnostics/catalogue.js';
import type { IndexSignature, ObjectShape, Property, ShapeId, Tag } from '../../shapes/shape.js';
import { describeDerived, describeLookalike } from './builtins.js';
import { anyObject, dynamic, type Description } from './description.js';
import { isPlatformType, type Facts } from '../members/facts.js';
import { isInstalled } from '../../typescript/files.js';
import { unresolvedBase } from '../members/heritage.js';
import {
  declarationsOf,
  isBrand,
  isClassNode,
  isRestricted,
  membersOf,
  ownerOf,
  type Member,
} from '../members/members.js';
import { computedNames, isCellValue, isPackaged, mayHaveNature } from './natures.js';
import { whyOpaque } from './opaque.js';
import { NUMERIC_NAME, templatePattern } from '../members/patterns.js';
import { registeringFile } from './registrations.js';
import { missingNameIn, typeNodeOf } from '../members/swallowed.js';
import { checkTags, checkUntagged, tagsOf } from '../tags/tags.js';
import { ts } from '../../typescript/api.js';
import type { View } from '../../typescript/view.js';

/** Describes an interface, a class, an object type or an intersection of those. */
export function describeObject(view: View, facts: Facts): Description {
  const members = membersOf(facts);
  const files = new Set(
    members.flatMap(({ symbol }) => symbol.declarations.map((handle) => view.fileOf(handle))),
  );
  const description = describeMembers(view, facts, members);
  return { ...description, files: [...files, ...(description.files ?? [])] };
}

function describeMembers(view: View, facts: Facts, members: Member[]): Description {
  const symbols = [facts.symbol, ...facts.parts.map((part) => part.getSymbol())].filter((symbol) => !!symbol);
  const owners = [
    ...symbols.flatMap(declarationsOf),
    ...members.flatMap((one) => one.declarations.map(ownerOf)),
  ];
  const missing = unresolvedBase(view, owners);
  if (missing) return unresolved(missing);

  const hooks = hooksOf(members);
  if (hooks.has('clone') && hooks.has('equal') && !hooks.has('diff')) {
    // It is copied, compared and replaced whole, so its insides don't matter.
    return { shape: { kind: 'object', properties: [], indexes: [], class: 'behaviour' } };
  }
  const isClass = symbols.some(({ flags }) => flags & ts.SymbolFlags.Class);
  const [index] = facts.indexes;
  if (!isClass && !members.length && facts.indexes.length === 1 && isAnyIndex(view, index)) {
    return anyObject('Record<string, any>');
  }
  const collection = describeLookalike(facts, members);
  if (collection) return collection;
  const derived = describeDerived(view, facts, members);
  const reason = derived ? undefined : whyOpaque(view, facts, members, isClass);
  // No primitive has the methods of a package's type, so a string that replaces a date is taken for its JSON form.
  if (reason)
    return members.some(isPackaged)
      ? { shape: { kind: 'dynamic', reason, objectsOnly: true } }
      : dynamic(reason);

  const description = derived
    ? completeDerived(view, derived, facts, members, isClass)
    : describeFields(view, facts, members, isClass);
  // What a package hides is dealt with when the program runs.
  const hidden = members.find((member) => member.role === 'hidden' && !isPackaged(member));
  if (!hidden || hooks.has('clone') || hooks.has('equal')) return description;
  return requireRegistration(view, description, [...symbols, ...classSymbols(view, owners)]);
}

/** TypeScript lets an array, a Date or a Map stand for `Record<string, any>`, and no walk over entries would see those. */
function isAnyIndex(view: View, index: IndexInfo): boolean {
  const { keyType, valueType } = index;
  const isAny = Boolean(keyType.flags & ts.TypeFlags.String && valueType.flags & ts.TypeFlags.Any);
  return isAny && !valueType.isErrorType() && !missingNameIn(view, writtenAs(index).flatMap(typeNodeOf));
}

/** Accounts for the members that a type adds to a built-in one, whose routines know nothing of them. */
function completeDerived(
  view: View,
  derived: Description,
  facts: Facts,
  members: Member[],
  isClass: boolean,
): Description {
  const defect = checkUntagged(view, members, 'its type extends a built-in one, which is handled as a whole');
  const { shape } = derived;
  if (defect || isPlatformType(facts.symbol)) return { ...derived, defect };
  if (shape.kind !== 'builtin' || shape.tag !== 'Error') {
    // What an intersection adds is taken for a brand. An array's own properties are data to neither engine.
    const field = members.find(
      (one) => one.role === 'data' && !one.isPlatform && !one.isSymbol && !isBrand(one),
    );
    const isLost = field && facts.symbol && shape.kind !== 'array' && shape.kind !== 'dynamic';
    return isLost ? dynamic(`a type that adds "${field.symbol.name}" to a built-in one`) : derived;
  }
  if (isClass) return derived;
  // `Error` has no methods, so an interface that extends it may as well describe plain data.
  const plain = describeFields(view, facts, members, false).shape;
  return { shape: { kind: 'union', members: [view.invent(shape), view.invent(plain)] } };
}

/** The description of a type that doesn't resolve. */
export function unresolved(name: string | undefined): Description {
  return {
    ...dynamic('a type that does not resolve'),
    defect: { fault: (type, path) => faults.unresolvedType(type, path, name) },
  };
}

/** Which of `cloneSymbol`, `equalSymbol` and `diffSymbol` a type has. */
function hooksOf(members: Member[]): Set<string | undefined> {
  return new Set(
    members.map(({ symbol }) => /^__@(clone|equal|diff)Symbol@/.exec(symbol.escapedName as string)?.[1]),
  );
}

function classSymbols({ checker }: View, owners: Node[]): Symbol[] {
  const classes = [...new Set(owners)].filter(isClassNode);
  return classes.map((node) => checker.getSymbolOfDeclaration(node as ClassDeclaration));
}

function requireRegistration(view: View, description: Description, classes: Symbol[]): Description {
  const file = registeringFile(view, classes);
  if (file) return { ...description, files: [file] };
  const { name } = classes.find(({ flags }) => flags & ts.SymbolFlags.Class) ?? classes[0];
  return { ...description, defect: { fault: (type, path) => faults.privateFields(type, path, name) } };
}

function describeFields(view: View, facts: Facts, members: Member[], isClass: boolean): Description {
  const isOnPrototype = ({ role, isFromClass, isMapped, isPlatform }: Member): boolean =>
    role !== 'data' && !isMapped && (isFromClass || (isClass && isPlatform));
  const fields = members.filter((member) => !isOnPrototype(member) || isCellValue(member));
  const tagged = fields
    .filter(({ isSymbol }) => !isSymbol)
    .map((member) => ({ member, tags: tagsOf(view, member) }));

  const isSymbolIndex = ({ keyType }: IndexInfo): boolean =>
    Boolean(keyType.flags & ts.TypeFlags.ESSymbolLike);
  const shape: ObjectShape = {
    kind: 'object',
    properties: tagged.map(({ member, tags }) => propertyOf(view, member, tags)),
    indexes: facts.indexes.filter((index) => !isSymbolIndex(index)).map((index) => indexOf(view, index)),
  };
  const symbolTypes = [
    ...fields.filter((one) => one.isSymbol && one.role === 'data' && !isBrand(one)).map(({ type }) => type),
    ...facts.indexes.filter(isSymbolIndex).map(({ valueType }) => valueType),
  ];
  if (symbolTypes.length > 0) {
    shape.symbols = view.invent({ kind: 'union', members: symbolTypes.map((type) => view.refer(type)) });
  }
  if (isClass || members.some(({ isFromClass }) => isFromClass)) {
    const isPlain =
      fields.length === members.length && !members.some((one) => one.declarations.some(isRestricted));
    shape.class = isPlain ? 'data' : 'behaviour';
  }
  const computed = computedNames(fields);
  if (computed.length > 0) shape.computed = computed;
  const ignores = tagged.some(({ tags }) => tags.includes('ignore'));
  if (mayHaveNature(members, isClass, ignores)) shape.mayHaveNature = true;
  return { shape, defect: checkTags(view, tagged) };
}

function propertyOf(view: View, member: Member, tags: Tag[]): Property {
  const { symbol, role } = member;
  const optional = role === 'method' || Boolean(symbol.flags & ts.SymbolFlags.Optional) || isBrand(member);
  // No routine looks at an ignored property, so its type may be anything, even one that doesn't resolve.
  const shape = tags.includes('ignore')
    ? view.invent(dynamic('an ignored property').shape)
    : referTo(view, member.type, role === 'method' ? [] : member.declarations);
  return { name: symbol.name, shape, optional, tags };
}

/** The id of a member's type, or of a defect if its declarations name something that doesn't resolve. */
function referTo(view: View, type: Type, declarations: Node[]): ShapeId {
  const missing = missingNameIn(view, declarations.flatMap(typeNodeOf));
  if (!missing) return view.refer(type);
  const { shape, defect } = unresolved(missing);
  return view.invent(shape, defect);
}

function indexOf(view: View, index: IndexInfo): IndexSignature {
  const pattern = keyPattern(index.keyType);
  return { ...(pattern && { pattern }), shape: referTo(view, index.valueType, writtenAs(index)) };
}

/** The declaration of an index signature, if it is the user's own. */
function writtenAs({ declaration }: IndexInfo): Node[] {
  const written = declaration && !isInstalled(declaration.path) ? declaration.resolve() : undefined;
  return written ? [written] : [];
}

function keyPattern(key: Type): string | undefined {
  if (key.isIntersectionType()) return key.getTypes().map(keyPattern).find(Boolean);
  if (key.isTemplateLiteralType()) return templatePattern(key.texts, key.getTypes());
  return key.flags & ts.TypeFlags.NumberLike ? NUMERIC_NAME : undefined;
}
