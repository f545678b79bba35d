// Carries the compiler's edits of a text over to Babel's tree of it.
import type * as Babel from '@babel/core';
import type { Edit, Span } from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';

type Node = Babel.types.Node;

/** What the expansion uses of the running Babel. */
export type Api = Pick<typeof Babel, 'template' | 'types'>;

const keyOf = ({ start, end }: Span | Node): string => `${start}-${end}`;

/** Rebuilds the tree from the leaves up, so that the user's expressions keep their nodes and their places. */
export function applyEdits(babel: Api, program: Node, edits: Edit[]): void {
  const pending = new Map(edits.map((edit) => [keyOf(edit), edit]));
  const wanted = new Set(
    edits.flatMap(({ parts }) => parts.filter((part) => typeof part !== 'string').map(keyOf)),
  );
  const kept = new Map<string, Node>();

  rewrite(babel, program, (node) => {
    const key = keyOf(node);
    const edit = pending.get(key);
    pending.delete(key);
    const result = edit ? build(babel, node, edit, kept) : node;
    if (result && wanted.has(key)) kept.set(key, result);
    return result;
  });

  // A missing import statement is one that another plugin has found unused.
  if ([...pending.values()].some(({ parts }) => !/^(;?$|import |export type )/.test(parts[0] as string))) {
    throw new DeepError(
      'PLUGIN_ORDER',
      'Another plugin has rewritten a call of "deep/macro". List deep first.',
    );
  }
}

/** Replaces each node under `parent`, children first, by what `replace` makes of it. `undefined` removes it. */
function rewrite(babel: Api, parent: Node, replace: (node: Node) => Node | undefined): void {
  const fields = parent as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  const visit = (node: Node): Node | undefined => {
    rewrite(babel, node, replace);
    return replace(node);
  };
  for (const key of babel.types.VISITOR_KEYS[parent.type] ?? []) {
    const value = fields[key];
    if (Array.isArray(value)) {
      // In place, since a plugin may be walking this very list.
      const items = value.map((item) => item && visit(item)).filter((item) => item !== undefined);
      value.length = items.length;
      items.forEach((item, index) => (value[index] = item));
    } else if (value) {
      fields[key] = visit(value);
    }
  }
}

/** The node that an edit puts in the place of `original`. */
function build(babel: Api, original: Node, { parts }: Edit, kept: Map<string, Node>): Node | undefined {
  const slots = new Map<string, Node | undefined>();
  const pieces = parts.map((part, index) => {
    if (typeof part === 'string') return part;
    slots.set(`$deep$${index}`, kept.get(keyOf(part)));
    return `$deep$${index}`;
  });
  const code = pieces.join('');
  if (code === '' || code === ';') return undefined;
  const node = babel.types.isStatement(original)
    ? babel.template.statement.ast(code, { plugins: ['typescript'] })
    : babel.template.expression.ast(code);
  rewrite(babel, node, (child) => (child.type === 'Identifier' && slots.get(child.name)) || child);
  node.loc = original.loc;
  return babel.types.inheritsComments(node, original);
}

/** Takes a file's opening comments off its first statement, which may be about to go. */
export function detachOpening({ body: [first] }: Babel.types.Program): Babel.types.Comment[] {
  const comments = first.leadingComments ?? [];
  first.leadingComments = null;
  return comments;
}

/** Puts code ahead of the first statement, and the file's opening comments ahead of that. */
export function hoist(
  { template }: Api,
  program: Babel.types.Program,
  code: string,
  opening: Babel.types.Comment[],
): void {
  if (code) program.body.unshift(...template.program.ast(code, { preserveComments: true }).body);
  const [top] = program.body;
  if (top && opening.length > 0) top.leadingComments = [...opening, ...(top.leadingComments ?? [])];
}
