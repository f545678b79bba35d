import assert from 'node:assert';
import * as dynamic from 'deep';
import { compile } from '../support/compile.js';

const tsconfig = {
  compilerOptions: {
    strict: true,
    module: 'preserve',
    lib: ['esnext', 'dom'],
    types: [],
    skipLibCheck: true,
  },
};

/** Compiles a module that may use the DOM's types and this repository's packages. */
export function compileModule(source, files) {
  return compile(`import deep from 'deep/macro';\n${source}`, {
    dynamic: 'allow',
    files: { 'tsconfig.json': tsconfig, ...files },
  });
}

/** The compiled model of `{ it: type }` for each of some types. */
export function modelsOf(types, declarations = '') {
  const calls = types.map((type) => `deep.model<{ it: ${type} }>()`);
  return compileModule(`${declarations}\nexport const models = [${calls.join(',\n')}];`).models;
}

/** Both engines, for `describe.each`. */
export const enginesWith = (compiled) => [
  ['dynamic', dynamic],
  ['compiled', compiled],
];

export const steps = ({ ops }) => ops.map(({ op, path }) => `${op} ${path}`);

/**
 * Holds an engine to the laws, and gives the patch. `makeA` and `makeB` make the values anew, and `show` tells what a
 * value holds without deep's help, so that a law can't pass by an `equal` that sees too little.
 */
export function assertLawsBy(show, { diff, apply, patched, equal, clone }, makeA, makeB) {
  const [a, b] = [makeA(), makeB()];
  const [before, after] = [show(a), show(b)];
  const holds = (value, source, expected, law) => {
    assert.deepStrictEqual(show(value), expected, law);
    assert(equal(value, source) && equal(source, value), `${law}, by equal`);
  };
  assert.notDeepStrictEqual(before, after, 'the samples differ');
  assert(!equal(a, b) && !equal(b, a), 'different values are unequal');
  holds(makeA(), a, before, 'a twin is equal');
  assert.deepStrictEqual(diff(a, makeA()).ops, [], 'a twin has no diff');
  holds(clone(a), a, before, 'a clone equals its source');

  const patch = diff(a, b);
  const back = dynamic.reverse(patch);
  holds(patched(a, patch), b, after, 'patched gives b');
  holds(patched(b, back), a, before, 'the reverse gives a');
  for (const target of [clone(a), makeA()]) {
    const result = apply(target, dynamic.asStrict(patch));
    holds(result, b, after, 'a strict apply gives b');
    holds(apply(result, dynamic.asStrict(back)), a, before, 'a strict reverse gives a');
  }

  const failing = { ops: [...patch.ops, { op: 'test', path: '', value: null }] };
  const target = makeA();
  assert.throws(() => apply(target, failing), dynamic.ApplyError);
  holds(target, a, before, 'a failed patch is undone');
  assert.deepStrictEqual([show(a), show(b)], [before, after], 'the inputs stay as they were');
  return patch;
}
