import type { Node, Program } from '@babel/types';
import { childrenOf } from './nodes.js';

/** A node, with the way up to the root. */
export interface Visit {
  node: Node;
  parent?: Visit;
}

/** Statements that hold only types, or whose names the import phase deals with. */
const NO_REFERENCES = new Set([
  'ImportDeclaration',
  'TSImportEqualsDeclaration',
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSDeclareFunction',
  'TSDeclareMethod',
  'TSIndexSignature',
]);

function isFunction(node: Node): node is Extract<Node, { params: unknown; body: unknown }> {
  return 'params' in node && 'body' in node;
}

/** The names that a binding pattern declares. */
function boundBy(pattern: Node | null | undefined): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((item) => boundBy(item.type === 'RestElement' ? item : item.value));
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundBy);
    case 'AssignmentPattern':
      return boundBy(pattern.left);
    case 'RestElement':
      return boundBy(pattern.argument);
    case 'TSParameterProperty':
      return boundBy(pattern.parameter);
    default:
      return [];
  }
}

/** The values that a statement declares in the block it stands in. */
function declaredBy(statement: Node | null | undefined): string[] {
  switch (statement?.type) {
    case 'VariableDeclaration':
      return statement.declarations.flatMap(({ id }) => boundBy(id));
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
    case 'TSImportEqualsDeclaration':
      return boundBy(statement.id);
    case 'ExportNamedDeclaration':
      return declaredBy(statement.declaration);
    default:
      return [];
  }
}

/** The `var`s that rise to the top of a function's body. */
function varsIn(node: Node): string[] {
  if (node.type === 'VariableDeclaration') return node.kind === 'var' ? declaredBy(node) : [];
  return childrenOf(node)
    .filter((child) => /Statement$|^(VariableDeclaration|SwitchCase|CatchClause)$/.test(child.type))
    .flatMap(varsIn);
}

/** The names that a node declares for what is inside it. */
function scopeOf({ node, parent }: Visit): string[] {
  if (isFunction(node)) {
    return [...node.params.flatMap(boundBy), ...(node.type === 'FunctionExpression' ? boundBy(node.id) : [])];
  }
  switch (node.type) {
    case 'BlockStatement':
      return [...node.body.flatMap(declaredBy), ...(parent && isFunction(parent.node) ? varsIn(node) : [])];
    case 'StaticBlock':
    case 'TSModuleBlock':
      return [...node.body.flatMap(declaredBy), ...varsIn(node)];
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
    case 'ForStatement':
      return declaredBy(node.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredBy(node.left);
    case 'CatchClause':
      return boundBy(node.param);
    case 'ClassExpression':
      return boundBy(node.id);
    case 'TSEnumDeclaration':
      return node.members.flatMap(({ id }) => boundBy(id));
    default:
      return [];
  }
}

/** Whether an identifier stands for a variable, and is not a property's name, a label or the like. */
export function isReference(node: Node, parent: Node): boolean {
  if ('key' in parent && parent.key === node) return 'computed' in parent && Boolean(parent.computed);
  if ('property' in parent && parent.property === node) return 'computed' in parent && parent.computed;
  if ('label' in parent && parent.label === node) return false;
  if ('id' in parent && parent.id === node) return false;
  if ('exported' in parent && parent.exported === node) return false;
  return parent.type !== 'MetaProperty';
}

function holdsReferences(node: Node): boolean {
  if ('exportKind' in node && node.exportKind === 'type') return false;
  if (node.type === 'ExportNamedDeclaration' && node.source) return false;
  return !NO_REFERENCES.has(node.type);
}

/** Every use, as a value, of some top-level names where nothing shadows them, in source order. */
export function referencesTo(names: string[], program: Program, skipped: Set<Node>): Visit[] {
  const references: Visit[] = [];
  // A stack, since generated files have expressions too deep for recursion.
  const pending: [Visit, string[]][] = [[{ node: program }, names]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [visit, outer] = next;
    const { node, parent } = visit;
    if (skipped.has(node) || !holdsReferences(node)) continue;
    if (node.type === 'Identifier' && outer.includes(node.name) && parent && isReference(node, parent.node)) {
      references.push(visit);
    }
    const shadows = scopeOf(visit);
    const visible = shadows.length > 0 ? outer.filter((name) => !shadows.includes(name)) : outer;
    for (const child of childrenOf(node)) {
      pending.push([{ node: child, parent: visit }, isOutsideScope(child, node) ? outer : visible]);
    }
  }
  return references.sort((a, b) => (a.node.start as number) - (b.node.start as number));
}

/** A switch's subject, and a method's key and decorators, are evaluated before its scope is entered. */
function isOutsideScope(child: Node, node: Node): boolean {
  if (node.type === 'SwitchStatement') return child === node.discriminant;
  return child.type === 'Decorator' || ('key' in node && node.key === child);
}
