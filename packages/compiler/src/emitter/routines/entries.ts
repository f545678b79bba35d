// The functions with the public signatures, which take the place of a callee.
import type { Slot } from '../layout/layout.js';
import type { Definition, Output } from '../output/output.js';
import type { Routine, Usage } from '../../contract/request.js';
import { call, type Lines, list } from '../code/syntax.js';
import { cloneRoutine } from './clone.js';
import { diffRoutine } from './diff.js';
import { equalRoutine } from './equal.js';
import { defineApply } from './apply.js';

/** As a model's `method`, an entry takes options that only the running program knows, but not every rule. */
type Role = Usage | 'method';

/** An entry to write. */
interface Entry {
  output: Output;
  root: Slot;
  usage: Role;
}

/** The name of the entry for a routine and a type. */
export function entryRoutine(output: Output, routine: Routine, root: Slot, usage: Role): string {
  if (routine === 'apply' || routine === 'patched' || (routine === 'equal' && usage === 'options'))
    usage = 'bare';
  // Where the depth is bounded, the inner routine already has the right signature.
  if (usage === 'bare' && !output.isDeep(root) && !root.ignore) {
    if (routine === 'equal') return equalRoutine(output, root);
    if (routine === 'clone') return cloneRoutine(output, root);
  }
  const wish = `deep${routine[0].toUpperCase()}${routine.slice(1)}${root.name}`;
  return output.routine(`${routine} ${usage}`, root, wish, () =>
    DEFINITIONS[routine]({ output, root, usage }),
  );
}

const DEFINITIONS: Record<Routine, (entry: Entry) => Definition> = {
  diff: defineDiff,
  equal: defineEqual,
  clone: defineClone,
  apply: ({ output, root }) => defineApply(output, root, 'apply'),
  patched: ({ output, root }) => defineApply(output, root, 'patched'),
  model: defineModel,
};

/** What an entry does first with its options. For rules that arrive at run time, `guided` walks the schema. */
function screenOptions({ output, root, usage }: Entry, guided: (schema: string) => string): Lines {
  if (usage === 'value') return `${output.use('refuseOptions')}(options);`;
  if (usage !== 'runtime' && usage !== 'method') return undefined;
  const schema = call(
    output.use(usage === 'method' ? 'withMethodRules' : 'withRules'),
    output.schema(root),
    'options',
  );
  return `if (${output.use('hasRules')}(options)) return ${guided(schema)};`;
}

function takesOptions({ usage }: Entry): boolean {
  return usage !== 'bare' && usage !== 'value';
}

function defineEqual(entry: Entry): Definition {
  const { output, root, usage } = entry;
  const routine = !root.ignore && equalRoutine(output, root);
  const equalWith = (schema: string, inner?: string | false): string =>
    call(output.use('equalWith'), schema, 'a', 'b', inner);
  const result =
    routine && !output.isDeep(root) ? `${routine}(a, b)` : equalWith(output.schema(root), routine);
  return [
    ['a', 'b', usage !== 'bare' && 'options'],
    [screenOptions(entry, equalWith), `return ${result};`],
  ];
}

function defineClone(entry: Entry): Definition {
  const { output, root, usage } = entry;
  const routine = !root.ignore && cloneRoutine(output, root);
  const cloneWith = (schema: string, inner?: string | false): string =>
    call(output.use('cloneWith'), schema, 'value', takesOptions(entry) ? 'options' : 'undefined', inner);
  const isDirect = routine && !output.isDeep(root) && !takesOptions(entry);
  const result = isDirect ? `${routine}(value)` : cloneWith(output.schema(root), routine);
  return [
    ['value', usage !== 'bare' && 'options'],
    [screenOptions(entry, cloneWith), `return ${result};`],
  ];
}

function defineDiff(entry: Entry): Definition {
  const { output, root, usage } = entry;
  const routine = !root.ignore && diffRoutine(output, root);
  const isDirect = routine && !output.isDeep(root);
  const patch = isDirect ? '{ ops }' : call(output.use('diffWith'), output.schema(root), 'a', 'b', routine);
  return [
    ['a', 'b', usage !== 'bare' && 'options'],
    [
      screenOptions(entry, (schema) => call(output.use('diffGuided'), schema, 'a', 'b', 'options')),
      isDirect && ['const ops = [];', `if (a !== b) ${routine}(a, b, ops, '');`],
      `return ${takesOptions(entry) ? call(output.use('withMoves'), patch, output.schema(root), 'a', 'b', 'options') : patch};`,
    ],
  ];
}

function defineModel({ output, root, usage }: Entry): Definition {
  const methods = (['diff', 'apply', 'patched', 'equal', 'clone'] as const).map(
    (routine) => `${routine}: ${entryRoutine(output, routine, root, 'method')}`,
  );
  const screening = screenOptions({ output, root, usage: usage === 'bare' ? usage : 'runtime' }, (schema) =>
    call(output.use('modelOf'), schema),
  );
  return [
    [usage !== 'bare' && 'options'],
    [screening, `return ${call(output.use('withSchema'), list('{', methods, '}'), output.schema(root))};`],
  ];
}
