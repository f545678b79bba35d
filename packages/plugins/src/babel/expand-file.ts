import { resolve } from 'node:path';
import type * as Babel from '@babel/core';
import {
  compile,
  formatDiagnostic,
  mentionsMacro,
  throwIfFailed,
  type Edit,
  type Hoisted,
  type Span,
} from '../../../compiler/src/index.js';
import { DeepError } from '../../../runtime/src/index.js';
import type { Options } from '../expansion/options.js';

type Node = Babel.types.Node;
type Api = Pick<typeof Babel, 'template' | 'types'>;

const expanded = new WeakSet<object>();

/** Expands the macro in a file's tree, once, and gives the files that the result depends on. */
export function expandFile(babel: Api, file: Babel.BabelFile, options: Options): string[] {
  const isImported = (): boolean => importsMacro(babel, file.ast.program);
  if (!file.code && isImported()) {
    throw new DeepError('NO_SOURCE', 'deep needs the source text: pass it to Babel along with the tree.');
  }
  // An earlier pass may have expanded the tree already, while the text stays as it was.
  if (!mentionsMacro(file.code ?? '') || expanded.has(file.ast) || !isImported()) return [];
  expanded.add(file.ast);

  const compilation = compile(file.opts.filename ?? resolve('unnamed.ts'), file.code, options);
  if (!compilation) return [];
  throwIfFailed(compilation.diagnostics);
  for (const warning of compilation.diagnostics) console.warn(formatDiagnostic(warning));

  const { program } = file.ast;
  const [first] = program.body;
  applyEdits(babel, program, compilation.edits);
  hoist(babel, program, compilation.hoisted, first);
  // Later plugins, such as the one that drops unused imports, go by the bindings.
  file.path.scope.crawl();
  return compilation.dependencies;
}

function importsMacro({ types }: Api, program: Node): boolean {
  let isFound = false;
  types.traverseFast(program, (node) => {
    isFound ||= node.type === 'StringLiteral' && node.value === 'deep/macro';
  });
  return isFound;
}

const keyOf = ({ start, end }: Span | Node): string => `${start}-${end}`;

/** Rebuilds the tree from the leaves up, so that the user's expressions keep their nodes and their places. */
function applyEdits(babel: Api, program: Node, edits: Edit[]): void {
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
  if ([...pending.values()].some(({ parts }) => !/^(;?$|import )/.test(parts[0] as string))) {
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
    ? babel.template.statement.ast(code)
    : babel.template.expression.ast(code);
  rewrite(babel, node, (child) => (child.type === 'Identifier' && slots.get(child.name)) || child);
  node.loc = original.loc;
  return babel.types.inheritsComments(node, original);
}

/** Puts the routines ahead of the first statement, and moves the file's opening comments ahead of them. */
function hoist({ template }: Api, program: Babel.types.Program, { code }: Hoisted, first: Node): void {
  const comments = first.leadingComments;
  const isReplaced = program.body[0]?.loc === first.loc;
  if (isReplaced) program.body[0].leadingComments = null;
  if (code) program.body.unshift(...template.program.ast(code, { preserveComments: true }).body);
  const [top] = program.body;
  if (top && comments) top.leadingComments = [...comments, ...(top.leadingComments ?? [])];
}
