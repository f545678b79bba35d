import { createHash } from 'node:crypto';
import { ensure } from '../../runtime/src/values/graph.js';
import { emit } from './emitter/index.js';
import type { EmittedEntry, RoutineRequest } from './emitter/request.js';
import { AddedImports } from './imports.js';
import { namesAvoiding } from './names.js';
import { joinTables } from './shapes/deduplicate.js';
import type { ShapeTable } from './shapes/edges.js';
import type { SharedModule } from './types.js';

/** The module that generated code imports its helpers from. */
export const RUNTIME = 'deep/runtime';

/** A routine that is wanted, with the shapes of its type. */
export interface Order extends Omit<RoutineRequest, 'shape'> {
  table: ShapeTable;
}

/** The routines of one file. */
export interface Routines {
  /** What stands in the file itself. */
  code: string;
  modules: SharedModule[];
  /** One for each order. */
  entries: EmittedEntry[];
}

/** Writes the routines into the file that calls them. */
export function inlineRoutines(orders: Order[], imports: AddedImports): Routines {
  if (orders.length === 0) return { code: '', modules: [], entries: [] };
  const { shapes, roots } = joinTables(orders.map(({ table }) => table));
  const requests = orders.map(({ routine, usage, rules }, index) => ({
    routine,
    usage,
    rules,
    shape: roots[index],
  }));
  const emitted = emit(shapes, requests, imports.uniqueName);
  imports.add(RUNTIME, emitted.imports);
  return { code: `${emitted.code.trimEnd()}\n`, modules: [], entries: emitted.entries };
}

/** Writes the routines of each type into a module of their own, which the file imports. */
export function sharedRoutines(
  orders: Order[],
  imports: AddedImports,
  locate: (id: string) => string,
): Routines {
  const modules = new Map<string, SharedModule>();
  const entries = orders.map((order) => {
    const { module, entries: all } = sharedType(order);
    const entry =
      all[FORMS.findIndex(({ routine, usage }) => routine === order.routine && usage === order.usage)];
    modules.set(module.id, module);
    return { ...entry, name: imports.use(locate(module.id), entry.name) };
  });
  return { code: '', modules: [...modules.values()], entries };
}

const ROUTINES = ['diff', 'apply', 'patched', 'equal', 'clone', 'model'] as const;
const USAGES = ['bare', 'options', 'runtime', 'value'] as const;
/**
 * A type's module has every routine in every form, since they share most of their code and no file knows
 * what the others call. The bundler drops those that none does.
 */
const FORMS = ROUTINES.flatMap((routine) => USAGES.map((usage) => ({ routine, usage })));

interface SharedType {
  module: SharedModule;
  /** One for each of `FORMS`. */
  entries: EmittedEntry[];
}

/** The checker gives one table for a type until a file changes, so each module is written once in a build. */
const written = new WeakMap<ShapeTable, Map<string, SharedType>>();

function sharedType({ table, rules }: Order): SharedType {
  const byRules = written.get(table) ?? new Map<string, SharedType>();
  written.set(table, byRules);
  return ensure(byRules, JSON.stringify(rules ?? {}), () => {
    const imports = new AddedImports('import', namesAvoiding(''));
    const { code: routines, entries } = inlineRoutines(
      FORMS.map((form) => ({ ...form, table, rules })),
      imports,
    );
    const exported = new Set(entries.map(({ name }) => name));
    const code = `${imports}${routines}export { ${[...exported].join(', ')} };\n`;
    const name = (table.shapes[table.roots[0]].name ?? 'type').replace(/\W/g, '').slice(0, 60);
    const hash = createHash('sha256').update(code).digest('hex').slice(0, 16);
    return { module: { id: `${name}-${hash}`, code }, entries };
  });
}
