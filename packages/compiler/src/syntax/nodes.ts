import type { Node } from '@babel/types';
import type { Span } from '../contract/compilation.js';

/** The keys of a node that hold types or no syntax, and so no reference to a value. */
const NOT_VALUES = new Set([
  'loc',
  'extra',
  'typeAnnotation',
  'typeParameters',
  'typeArguments',
  'superTypeParameters',
  'superTypeArguments',
  'returnType',
  'implements',
]);

function isNode(value: unknown): value is Node {
  return typeof (value as Node | null | undefined)?.type === 'string';
}

/** The nodes directly inside a node, less its type annotations. */
export function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const [key, value] of Object.entries(node)) {
    if (typeof value !== 'object' || NOT_VALUES.has(key)) continue;
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return children;
}

/** A node and everything inside it, less type annotations. */
export function descendantsOf(root: Node): Node[] {
  const nodes = [root];
  for (const node of nodes) for (const child of childrenOf(node)) nodes.push(child);
  return nodes;
}

/** The names that types take from values and namespaces: the `a` of `typeof a` and of `a.B`. */
export function namesInTypes(root: Node): Set<string> {
  const names = new Set<string>();
  const nodes = [root];
  for (const node of nodes) {
    const start = node.type === 'TSTypeQuery' ? node.exprName : node.type === 'TSQualifiedName' && node.left;
    if (start && start.type === 'Identifier') names.add(start.name);
    for (const child of Object.values(node).flat()) if (isNode(child)) nodes.push(child);
  }
  return names;
}

/** Where a parsed node stands. */
export function spanOf(node: Node): Span {
  return { start: node.start as number, end: node.end as number };
}

/** An expression without the `!`, `as` and `satisfies` around it. */
export function unwrap(node: Node): Node {
  switch (node.type) {
    case 'TSNonNullExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSTypeAssertion':
      return unwrap(node.expression);
    default:
      return node;
  }
}

/** The text of a string literal, or of a template with no substitutions. */
export function stringOf(wrapped: Node): string | undefined {
  const node = unwrap(wrapped);
  if (node.type === 'StringLiteral') return node.value;
  if (node.type !== 'TemplateLiteral' || node.expressions.length > 0) return undefined;
  return node.quasis[0].value.cooked ?? undefined;
}

/** The name that a property key or a member access spells out, unless it takes running the program to know. */
export function nameOf(key: Node, computed: boolean): string | undefined {
  if (key.type === 'Identifier' && !computed) return key.name;
  return key.type === 'NumericLiteral' ? `${key.value}` : stringOf(key);
}

/** An expression of the user's as the parts of an edit. Its span leaves out the brackets of `(a, b)`. */
export function keep(node: Node): (string | Span)[] {
  return node.type === 'SequenceExpression' ? ['(', spanOf(node), ')'] : [spanOf(node)];
}
