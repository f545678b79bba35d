import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import { escapeSegment } from '../../../../runtime/src/for-compiler.js';
import type { Shape } from '../../shapes/shape.js';
import { ts } from '../../typescript/api.js';
import { isInstalled } from '../../typescript/files.js';
import type { View } from '../../typescript/view.js';
import { lineagesOf } from '../lineage/lineage.js';
import type { Loss, Search } from './loss.js';
import { tagsOn } from '../tags/tags.js';
import type { Walked } from '../describe/walk.js';

/** How many types are searched below one that isn't read. A generic type may lead to new ones for ever. */
const MAX_TYPES = 500;

/** The tags inside the types whose insides no routine is written for. */
export function findUnseen(view: View, { reached }: Walked): Search {
  const search: Search = { losses: [], files: [] };
  for (const [id, { shape }] of reached) {
    const type = view.typeAt(id) as Type | undefined;
    if (!type || (shape.kind !== 'dynamic' && !hasHooks(shape))) continue;
    const { found, files } = view.memo(tagsInside, type);
    search.files.push(...files);
    for (const { tag, name, paths } of found) {
      if (shape.kind === 'dynamic' && !isPersistent(type)) {
        const cause = `the dynamic engine takes over there, because of ${shape.reason}`;
        search.losses.push({ tag, name, id, paths, cause });
      } else if (tag === 'readonly') {
        search.losses.push({ tag, name, id, paths: [''], cause: 'that value is replaced whole' });
      }
    }
  }
  return search;
}

/** A collection that is compared as a value, as Immutable.js's are. No rule reaches inside it. */
function isPersistent(type: Type): boolean {
  return ['equals', 'hashCode'].every((name) => type.getProperty(name));
}

function hasHooks(shape: Shape): boolean {
  return shape.kind === 'object' && shape.class === 'behaviour' && shape.properties.length === 0;
}

/** It follows the project's own properties, and the contents of anyone's collections. */
function tagsInside(view: View, root: Type): { found: Omit<Loss, 'id' | 'cause'>[]; files: Set<string> } {
  const found: Omit<Loss, 'id' | 'cause'>[] = [];
  const files = new Set<string>();
  const paths = new Map([[root, '']]);
  const reach = (type: Type | undefined, path: string): void => {
    if (type && !paths.has(type) && paths.size < MAX_TYPES) paths.set(type, path);
  };
  for (const [type, path] of paths) {
    if (type.isUnionType()) for (const member of type.getTypes()) reach(member, path);
    if (!type.isObjectType() && !type.isIntersectionType()) continue;
    for (const content of contentsOf(view, type)) reach(content, `${path}/*`);
    for (const [name, { declarations }] of lineagesOf(view, type)) {
      const inner = `${path}/${escapeSegment(name)}`;
      const tags = tagsOn(declarations);
      for (const declaration of declarations) files.add(declaration.getSourceFile().fileName);
      for (const tag of tags) found.push({ tag, name, paths: [inner] });
      if (declarations.some(isOwnField) && !tags.includes('ignore'))
        reach(view.checker.getTypeOfPropertyOfType(type, name), inner);
    }
  }
  return { found, files };
}

/** The elements or entries of a collection, as its index signatures or the callback of its `forEach` have them. */
function contentsOf({ checker }: View, type: Type): (Type | undefined)[] {
  const indexed = type.getIndexInfos().map(({ valueType }) => valueType);
  if (indexed.length > 0) return indexed;
  const [forEach] = checker.getTypeOfPropertyOfType(type, 'forEach')?.getCallSignatures() ?? [];
  const [callback] = forEach?.getTypeParameterAtPosition(0).getCallSignatures() ?? [];
  return [callback?.getTypeParameterAtPosition(0)];
}

function isOwnField(declaration: Node): boolean {
  const { PropertySignature, PropertyDeclaration, PropertyAssignment, Parameter } = ts.SyntaxKind;
  const isField = [PropertySignature, PropertyDeclaration, PropertyAssignment, Parameter].includes(
    declaration.kind,
  );
  return isField && !isInstalled(declaration.getSourceFile().fileName);
}
