import { createHash } from 'node:crypto';
import { ensure } from '../../../runtime/src/for-compiler.js';
import type { EmittedEntry } from '../contract/request.js';
import { AddedImports } from '../names/imports.js';
import { namesAvoiding } from '../names/names.js';
import { inlineRoutines, type Order, type Routines } from './inline.js';
import type { ShapeTable } from '../shapes/edges.js';
import type { SharedModule } from '../contract/compilation.js';

const ROUTINES = ['diff', 'apply', 'patched', 'equal', 'clone', 'model'] as const;
const USAGES = ['bare', 'options', 'runtime', 'value'] as const;

/** Past this many properties in a type, the routines that nothing calls would be megabytes to write and parse. */
const MAX_PROPERTIES = 8000;

interface Written {
  module: SharedModule;
  /** The exports, by `formOf`. */
  entries: Map<string, EmittedEntry>;
}

/** The checker gives one table for a type until a file changes, so each module is written once in a build. */
const written = new WeakMap<ShapeTable, Map<string, Written>>();

/** Writes the routines of each type into a module of their own, which the file imports. */
export function sharedRoutines(
  orders: Order[],
  imports: AddedImports,
  locate: (id: string) => string,
): Routines {
  const modules = new Map<string, SharedModule>();
  const entries = orders.map((order) => {
    const { module, entries: exported } = moduleFor(order);
    const entry = exported.get(formOf(order)) as EmittedEntry;
    modules.set(module.id, module);
    return { ...entry, name: imports.use(locate(module.id), entry.name) };
  });
  return { code: '', modules: [...modules.values()], entries };
}

function formOf({ routine, usage }: Order): string {
  return `${routine} ${usage}`;
}

/**
 * A type's module has every routine in every form, since they share most of their code and no file knows
 * what the others call. The bundler drops those that none does. A huge type gets a module for each routine.
 */
function moduleFor({ table, rules, routine: wanted }: Order): Written {
  const size = table.shapes.reduce(
    (sum, shape) => sum + (shape.kind === 'object' ? shape.properties.length : 0),
    0,
  );
  const routines = size > MAX_PROPERTIES ? [wanted] : ROUTINES;
  const known = written.get(table) ?? new Map<string, Written>();
  written.set(table, known);
  return ensure(known, JSON.stringify([routines, rules]), () =>
    writeModule(routines.flatMap((routine) => USAGES.map((usage) => ({ routine, usage, table, rules })))),
  );
}

function writeModule(orders: Order[]): Written {
  const imports = new AddedImports('import', namesAvoiding(''));
  const { code: routines, entries } = inlineRoutines(orders, imports);
  const exported = new Set(entries.map(({ name }) => name));
  const code = `${imports}${routines}export { ${[...exported].join(', ')} };\n`;
  const { shapes, roots } = orders[0].table;
  const name = (shapes[roots[0]].name ?? 'type').replace(/\W/g, '').slice(0, 60);
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 16);
  return {
    module: { id: `${name}-${hash}`, code },
    entries: new Map(orders.map((order, index) => [formOf(order), entries[index]])),
  };
}
