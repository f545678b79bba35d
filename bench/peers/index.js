// Each peer, set up as its documentation advises for speed. `load` gives the function to time, and a peer is
// imported only by the process that measures it. `format` names the kind of patch that it makes or takes.
// A `careful` peer tracks cycles or leaves its target as it was after a failure. One that `copies` returns a new root.

const named = (module, name) => async () => (await import(module))[name];
const typeBox = (name) => async () => (await import('typebox/value'))[name];

/** Text diffs are off, as they are by default. Rows are matched by their key. */
export async function jsonDiffPatch({ key }) {
  const { create } = await import('jsondiffpatch');
  return create(key ? { objectHash: (row, index) => row[key.name] ?? `#${index}` } : {});
}

export const typeBoxValue = () => import('typebox/value');
export const fastJsonPatch = async () => (await import('fast-json-patch')).default;

const microdiff = (options) => async () => {
  const { default: diff } = await import('microdiff');
  return (a, b) => diff(a, b, options);
};

const rfdc = (options) => async () => (await import('rfdc')).default(options);

const copyingJsonPatch = async () => {
  const { applyPatch } = await fastJsonPatch();
  return (value, patch) => applyPatch(value, patch, false, false).newDocument;
};

export const peers = {
  equal: {
    'fast-equals': { load: named('fast-equals', 'deepEqual') },
    'fast-deep-equal': { load: named('fast-deep-equal', 'default') },
    dequal: { load: named('dequal/lite', 'dequal') },
    TypeBox: { load: typeBox('Equal') },
    'fast-equals (circular)': { careful: true, load: named('fast-equals', 'circularDeepEqual') },
  },
  clone: {
    klona: { load: named('klona/json', 'klona') },
    rfdc: { load: rfdc({ proto: true }) },
    typia: { load: async ({ type }) => (await import(`./generated/${type}.js`)).clone },
    TypeBox: { load: typeBox('Clone') },
    'rfdc (circles)': { careful: true, load: rfdc({ proto: true, circles: true }) },
    structuredClone: { careful: true, load: () => (value) => structuredClone(value) },
  },
  diff: {
    'fast-json-patch': { format: 'rfc6902', load: async () => (await fastJsonPatch()).compare },
    microdiff: { format: 'microdiff', load: microdiff({ cyclesFix: false }) },
    jsondiffpatch: {
      format: 'jsondiffpatch',
      async load(workload) {
        const patcher = await jsonDiffPatch(workload);
        return (a, b) => patcher.diff(a, b);
      },
    },
    rfc6902: { format: 'rfc6902', load: named('rfc6902', 'createPatch') },
    TypeBox: { format: 'typebox', load: typeBox('Diff') },
    'microdiff (cycles)': { careful: true, format: 'microdiff', load: microdiff({ cyclesFix: true }) },
  },
  apply: {
    'fast-json-patch': {
      format: 'rfc6902',
      async load() {
        const { applyPatch } = await fastJsonPatch();
        return (target, patch) => applyPatch(target, patch, false, true).newDocument;
      },
    },
    jsondiffpatch: {
      format: 'jsondiffpatch',
      async load(workload) {
        const patcher = await jsonDiffPatch(workload);
        return (target, delta) => patcher.patch(target, delta);
      },
    },
    rfc6902: {
      format: 'rfc6902',
      async load() {
        const { applyPatch } = await import('rfc6902');
        return (target, patch) => (applyPatch(target, patch), target);
      },
    },
    'Mutative (mutable)': {
      format: 'immer',
      async load() {
        const { apply } = await import('mutative');
        const options = { mutable: true };
        return (target, patch) => (apply(target, patch, options), target);
      },
    },
    'fast-json-patch (on a copy)': { careful: true, copies: true, format: 'rfc6902', load: copyingJsonPatch },
  },
  patched: {
    Immer: {
      format: 'immer',
      async load() {
        const { applyPatches, enablePatches, setAutoFreeze } = await import('immer');
        enablePatches();
        setAutoFreeze(false);
        return applyPatches;
      },
    },
    'immutable-json-patch': { format: 'rfc6902', load: named('immutable-json-patch', 'immutableJSONPatch') },
    Mutative: { format: 'immer', load: named('mutative', 'apply') },
    'fast-json-patch': { format: 'rfc6902', load: copyingJsonPatch },
    TypeBox: { format: 'typebox', load: typeBox('Patch') },
  },
};
