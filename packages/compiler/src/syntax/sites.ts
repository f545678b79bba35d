import type { Node, Program } from '@babel/types';
import * as runtime from '../../../runtime/src/index.js';
import { faults } from '../diagnostics/catalogue.js';
import type { Routine } from '../contract/request.js';
import type { Edit, Span } from '../contract/compilation.js';
import { readField, type FieldSite } from './field.js';
import { isMacroName, type MacroImports, type MacroName, type Report } from './macro-imports.js';
import { keep, nameOf, spanOf } from './nodes.js';
import { readOptions, type ReadOptions } from './rules.js';
import { referencesTo, type Visit } from './scopes.js';

/** A call of a routine, or a place where the routine itself is taken. */
export interface RoutineSite extends Span, ReadOptions {
  routine: Routine;
  /** Where the type is written. Unset if it is inferred. */
  typeArgument?: Span;
  /** The arguments that the routine is called with. Unset if it isn't called. */
  args?: Node[];
}

/** A use of one of `deep`'s own exports through the macro object, such as `deep.reverse`. */
export interface PlainSite extends Span {
  name: string;
}

/** The places where a file uses the macro. */
export interface Sites {
  routines: RoutineSite[];
  fields: FieldSite[];
  plain: PlainSite[];
}

/** The position of each routine's options among its arguments. */
const OPTIONS_AT: Record<Routine, number> = { model: 0, clone: 1, diff: 2, equal: 2, apply: 2, patched: 2 };

/** Finds every use of the macro in a file, and reports those that can't be compiled. */
export function findSites(program: Program, { locals, statements }: MacroImports, report: Report): Sites {
  const sites: Sites = { routines: [], fields: [], plain: [] };

  function read(visit: Visit, name: MacroName, local: string): void {
    if (name === 'default') return readMember(visit, local);
    const use = useOf(visit);
    if (name !== 'field') {
      const site = readRoutine(name, use, report);
      if (site) sites.routines.push(site);
    } else if (use.args) {
      const site = readField(use.node, use.args, report);
      if (site) sites.fields.push({ ...site, isFirst: beginsStatement(visit) });
    } else {
      report(faults.invalidSelector('it is not called'), spanOf(use.node));
    }
  }

  function readMember({ node, parent }: Visit, local: string): void {
    const member = parent?.node;
    const isMember = member?.type === 'MemberExpression' || member?.type === 'OptionalMemberExpression';
    const name = isMember && member.object === node ? nameOf(member.property, member.computed) : undefined;
    if (!parent || name === undefined || !/^[a-z]\w*$/i.test(name))
      report(faults.macroAsValue(local), spanOf(node));
    else if (isMacroName(name)) read(parent, name, local);
    else if (Object.hasOwn(runtime, name)) sites.plain.push({ ...spanOf(parent.node), name });
    else report(faults.unknownExport(name), spanOf(parent.node));
  }

  for (const visit of referencesTo([...locals.keys()], program, statements)) {
    const { name: local } = visit.node as Node & { name: string };
    read(visit, locals.get(local) as MacroName, local);
  }
  return sites;
}

function beginsStatement({ node, parent }: Visit): boolean {
  if (!parent || parent.node.start !== node.start) return false;
  return parent.node.type === 'ExpressionStatement' || beginsStatement(parent);
}

/** The call or instantiation that a function's name is the start of, or else just the name. */
interface Use {
  node: Node;
  typeArgument?: Node;
  args?: Node[];
}

function useOf({ node, parent }: Visit): Use {
  const outer = parent?.node;
  if (parent && outer?.type === 'TSNonNullExpression') return useOf(parent);
  if (outer?.type === 'TSInstantiationExpression') {
    return { node: outer, typeArgument: outer.typeParameters?.params[0] };
  }
  if (
    (outer?.type === 'CallExpression' || outer?.type === 'OptionalCallExpression') &&
    outer.callee === node
  ) {
    return { node: outer, typeArgument: outer.typeParameters?.params[0], args: outer.arguments };
  }
  return { node };
}

function readRoutine(
  routine: Routine,
  { node, typeArgument, args }: Use,
  report: Report,
): RoutineSite | undefined {
  const site = { ...spanOf(node), routine, typeArgument: typeArgument && spanOf(typeArgument) };
  if (!args || (args.length === 0 && routine !== 'model')) {
    if (typeArgument) return { ...site, usage: 'value' };
    return void report(faults.routineAsValue(routine), site);
  }
  const position = OPTIONS_AT[routine];
  if (args.some(({ type }) => type === 'SpreadElement') || args.length > position + 1) {
    return { ...site, usage: 'runtime', args };
  }
  if (args.length <= position) return { ...site, usage: 'bare', args };
  const options = readOptions(routine, args[position], report);
  return { ...site, ...options, args: options.usage === 'bare' ? args.slice(0, position) : args };
}

/** The edit that puts the routine called `name` in a site's place. */
export function routineEdit({ start, end, args }: RoutineSite, name: string): Edit {
  if (!args) return { start, end, parts: [name] };
  const list = args.flatMap((arg, index) => (index > 0 ? [', ', ...keep(arg)] : keep(arg)));
  return { start, end, parts: [`${name}(`, ...list, ')'] };
}
