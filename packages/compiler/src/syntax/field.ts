import type { Node } from '@babel/types';
import { escapeSegment } from '../../../runtime/src/for-compiler.js';
import { faults } from '../diagnostics/catalogue.js';
import type { Edit, Span } from '../contract/compilation.js';
import type { Report } from './macro-imports.js';
import { childrenOf, descendantsOf, keep, nameOf, spanOf, unwrap } from './nodes.js';
import { isReference } from './scopes.js';

/** A call of `field`. */
export interface FieldSite extends Span {
  /** The names that its selector reads, and the expressions of those that only the running program knows. */
  segments: (string | Node)[];
  /** Whether a statement begins with it. */
  isFirst?: boolean;
}

/** Reads the selector of a call of `field`. */
export function readField(call: Node, args: Node[], report: Report): FieldSite | undefined {
  const refuse = (reason: string, node: Node): undefined =>
    void report(faults.invalidSelector(reason), spanOf(node));

  if (args.length !== 1) return refuse('it takes one selector', call);
  const selector = unwrap(args[0]);
  if (selector.type !== 'ArrowFunctionExpression' && selector.type !== 'FunctionExpression') {
    return refuse('the selector is not a function written in place', selector);
  }
  if (selector.async || selector.generator) return refuse('the selector is async or a generator', selector);
  const [root] = selector.params;
  if (selector.params.length !== 1 || root.type !== 'Identifier') {
    return refuse('the selector must have one parameter, a plain name', selector);
  }
  const result = resultOf(selector.body);
  if (!result) return refuse('the selector does more than return', selector.body);

  const segments: FieldSite['segments'] = [];
  let node = unwrap(result);
  while (node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') {
    const { property, computed } = node;
    if (property.type === 'PrivateName') return refuse('no patch reaches a #private field', property);
    if (computed && needsSelector(property, root.name, selector.type === 'FunctionExpression')) {
      return refuse('this key depends on the value, which is not at hand', property);
    }
    segments.unshift(nameOf(property, computed) ?? property);
    node = unwrap(node.object);
  }
  if (node.type !== 'Identifier' || node.name !== root.name) {
    return refuse(`this is not a property of "${root.name}"`, node);
  }
  return { ...spanOf(call), segments };
}

function resultOf(body: Node): Node | null | undefined {
  if (body.type !== 'BlockStatement') return body;
  const [statement] = body.body;
  return body.body.length === 1 && statement.type === 'ReturnStatement' ? statement.argument : undefined;
}

/** Whether a key uses something that is gone once the selector is. */
function needsSelector(key: Node, parameter: string, hasOwnThis: boolean): boolean {
  const isLost = (node: Node): boolean =>
    node.type === 'Identifier'
      ? node.name === parameter || (hasOwnThis && node.name === 'arguments')
      : hasOwnThis && node.type === 'ThisExpression';
  return (
    isLost(key) ||
    descendantsOf(key).some((parent) =>
      childrenOf(parent).some((node) => isLost(node) && isReference(node, parent)),
    )
  );
}

/** The edit that puts a string literal or a template in a call's place. `escaper` names the escaping function. */
export function fieldEdit({ start, end, segments, isFirst }: FieldSite, escaper: () => string): Edit {
  if (segments.every((segment) => typeof segment === 'string')) {
    return {
      start,
      end,
      parts: [JSON.stringify(segments.map((name) => `/${escapeSegment(name)}`).join(''))],
    };
  }
  const parts = segments.flatMap((segment) =>
    typeof segment === 'string'
      ? [`/${JSON.stringify(escapeSegment(segment)).slice(1, -1).replace(/[`$]/g, '\\$&')}`]
      : [`/\${${escaper()}(`, ...keep(segment), ')}'],
  );
  // After a line with no semicolon, a bare template would be tagged with that line.
  return { start, end, parts: isFirst ? ['"".concat(`', ...parts, '`)'] : ['`', ...parts, '`'] };
}

/** A site's path as an explanation shows it, with each variable segment as `${source}`. */
export function fieldPath({ segments }: FieldSite, source: string): string {
  const show = (segment: string | Node): string =>
    typeof segment === 'string'
      ? escapeSegment(segment)
      : `\${${source.slice(segment.start!, segment.end!)}}`;
  return segments.map((segment) => `/${show(segment)}`).join('');
}
