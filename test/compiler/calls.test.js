import { transformSync } from '@babel/core';
import * as swc from 'deep/swc';
import { describe, expect, test } from 'vitest';
import { compile, expand, project } from '../support/compile.js';

const USER = 'interface User { name: string; /** @deep ignore */ seen?: number }';
const VALUES = "const a: User = { name: 'a', seen: 1 }, b: User = { name: 'a', seen: 2 };";
const HEAD = `import deep from 'deep/macro';\n${USER}\n${VALUES}\n`;

/** Runs a file that is compiled to CommonJS. */
function runCommonJS(name, source) {
  const app = project({ [name]: source });
  const babel = {
    presets: ['@babel/preset-typescript'],
    plugins: ['deep/babel', '@babel/transform-modules-commonjs'],
  };
  app.write('out.cjs', app.transform(name, { babel }).code);
  return app.load('out.cjs');
}

describe('forms', () => {
  // Only a routine that was written for User knows to pass over `seen`.
  test('every call form reaches the routine for its type', () => {
    const { results } = compile(`${HEAD}
      import * as all from 'deep/macro';
      import { equal, equal as same, default as renamed } from 'deep/macro';
      const pair = [a, b] as const;
      export const results = [
        deep.equal<User>(a, b), deep.equal(a, b), deep.equal<User>()(a, b), (deep.equal<User>)(a, b),
        deep['equal'](a, b), deep?.equal?.(a, b), deep.equal!(a, b), deep.equal(...pair),
        equal(a, b), same<User>(a, b), renamed.equal(a, b), all.equal(a, b), all.default.equal(a, b),
        deep.model<User>().equal(a, b), (deep.model<User>)().equal(a, b),
        deep.equal(deep.clone(a), deep.patched(b, deep.diff(b, a))),
      ];`);
    expect(results).toEqual(Array(16).fill(true));
  });

  test.each(['any', 'unknown'])("a Patch<%s> is checked against its target's declared type", (type) => {
    const { receive } = compile(`import deep, { type Patch } from 'deep/macro';
      type Pet = { is: 'cat' } | { is: 'dog' };
      export function receive(patch: Patch<${type}>) {
        const pet: Pet = { is: 'cat' };
        return deep.patched(pet, patch);
      }`);
    const become = (is) => receive({ ops: [{ op: 'replace', path: '', value: { is } }] });
    expect(become('dog')).toEqual({ is: 'dog' });
    expect(() => become('cow')).toThrow(expect.objectContaining({ code: 'APPLY_FAILED' }));
  });

  test('a routine can be a callback', () => {
    const { copies } = compile(
      `${HEAD}export const copies = [...[a].map(deep.clone<User>), ...[b].map(deep.clone<User>())];`,
    );
    expect(copies).toEqual([{ name: 'a' }, { name: 'a' }]);
  });

  test('arguments are evaluated once and in order', () => {
    const { order } = compile(`${HEAD}
      export const order: number[] = [];
      const note = <T,>(step: number, value: T) => (order.push(step), value);
      deep.diff<User>((note(1, 0), note(2, a)), note(3, b), { detectMoves: note(4, true) });`);
    expect(order).toEqual([1, 2, 3, 4]);
  });

  test('the names that are not compiled come from deep', () => {
    const source = `${HEAD}
      import { isEmpty, reverse as undo, type Patch, Model } from 'deep/macro';
      export { summary } from 'deep/macro';
      const model: Model<User> = deep.model<User>();
      const patch: Patch<User> = undo(model.diff(a, { name: 'b' }));
      export const results = [isEmpty(patch), deep.reverse(patch).ops[0].value, new deep.DeepError('X', 'x').code];`;
    expect(expand(source).code).not.toContain('deep/macro');
    expect(compile(source)).toMatchObject({ results: [false, 'b', 'X'], summary: expect.any(Function) });
  });

  test.each([
    ['main.cts', "import deep = require('deep/macro');"],
    ['main.ts', "import deep from 'deep/macro';"],
    ['main.ts', "const deep = require('deep/macro').default;"],
  ])('%s with %s runs as CommonJS', (name, load) => {
    const source = `${load}\n${USER}\n${VALUES}\nexports.same = deep.isEmpty(deep.diff<User>(a, b));`;
    expect(runCommonJS(name, source).same).toBe(true);
  });

  // Babel edits a tree. The other hosts edit text, in which neighbouring lines could run together.
  test('statements without semicolons stay apart', () => {
    const source = [
      'export const seen = []',
      "import { field } from 'deep/macro'",
      ";['a'].forEach((name) => seen.push(name))",
      "const key = 'b'",
      "field((u) => u[key]).split('/').forEach((name) => seen.push(name))",
    ].join('\n');
    const app = project({});
    app.write('out.js', swc.transformSync(source, { filename: app.path('main.js') }).code);
    expect(app.load('out.js').seen).toEqual(['a', '', 'b']);
  });

  test('a file that only mentions the macro is left alone', () => {
    const source = 'export const name = "deep/macro";';
    expect(expand(source).code).toBe(source);
  });
});

describe('names', () => {
  test('shadowed names are left alone', () => {
    const { results } = compile(`import { equal } from 'deep/macro';
      const mine = () => 'mine';
      function parameter(equal = mine) { return equal(); }
      function destructured({ x: [equal] }: any) { return equal(); }
      function hoistedVar() { if (mine) { var equal = mine; } return equal!(); }
      function hoistedFunction() { return equal(); function equal() { return 'mine'; } }
      function caught() { try { throw mine; } catch (equal: any) { return equal(); } }
      function looped() { for (const equal of [mine]) return equal(); }
      function switched() { switch (equal(1, 1)) { case true: const equal = mine; return equal(); } }
      const named = function equal(again = true): string { return again ? equal(false) : 'mine'; };
      class Holder { equal = mine; constructor(public other = { equal: mine }) {} }
      equal: for (;;) break equal;
      export const results = [parameter(), destructured({ x: [mine] }), hoistedVar(), hoistedFunction(), caught(),
        looped(), switched(), named(), new Holder().equal(), new Holder().other.equal()];`);
    expect(results).toEqual(Array(10).fill('mine'));
  });

  test('a routine is named after its type, written once, and clashes with no name in any scope', () => {
    const calls = 'deep.equal<User>(a, b) && deep.equal<User>(b, a)';
    const { code } = expand(`${HEAD}export const same = ${calls};`);
    const [, first, second] = /same = (\w+)\(a, b\) && (\w+)\(b, a\)/.exec(code);
    expect(first).toMatch(/User/);
    expect(second).toBe(first);
    const { same } = compile(`${HEAD}export const same = ((${first}: number) => ${calls})(0);`);
    expect(same).toBe(true);
  });

  test('routines work where the file shadows the globals', () => {
    const globals = [
      'Object',
      'Array',
      'Map',
      'Set',
      'Date',
      'Symbol',
      'Number',
      'String',
      'Math',
      'JSON',
      'Error',
    ];
    const files = {
      'types.ts': `export interface Bag { list: { n: number }[]; map: Map<string, Date>; set: Set<number>; r: Record<string, 1> }
        export const make = (n: number): Bag => ({ list: [{ n }], map: new Map([['a', new Date(n)]]), set: new Set([n]), r: { [n]: 1 } });`,
    };
    const { same } = compile(
      `import deep from 'deep/macro';
      import { make } from './types.js';
      const ${globals.map((name) => `${name} = null`).join(', ')};
      export const same = deep.equal(deep.apply(deep.clone(make(1)), deep.diff(make(1), make(2))), make(2));`,
      { files },
    );
    expect(same).toBe(true);
  });

  test('routines stand after the #! line, the opening comments and the directives', () => {
    const { code } = expand(
      `#!/usr/bin/env node\n// Licence\n'use client';\n/** @jsx h */\n${HEAD}deep.clone(a);`,
    );
    expect(code).toMatch(/^#!\/usr\/bin\/env node\n\/\/ Licence\n'use client';\s+\/\*\* @jsx h \*\//);
  });

  test('a routine can be called above its import', () => {
    const { copy } = compile(
      `export const copy = deep.clone({ list: [1] });\nimport deep from 'deep/macro';`,
    );
    expect(copy).toEqual({ list: [1] });
  });
});

describe('rules', () => {
  test('literal rules are built in, and others are read at run time', () => {
    const source = `${HEAD}
      const c: User = { name: 'c' };
      const rules = { ignore: ['/name'] };
      export const results = [
        deep.equal(a, c),
        deep.equal(a, c, { ignore: ['/name'] } as const),
        deep.model<User>({ 'ignore': [\`/name\`] }).equal(a, c),
        deep.isEmpty(deep.diff(a, c, { ignore: ['/name'], detectMoves: true })),
        deep.equal(a, c, rules),
        deep.equal(a, c, { ...rules }),
      ];`;
    expect(compile(source).results).toEqual([false, true, true, true, true, true]);
    expect(expand(`${HEAD}deep.equal(a, b, { ignore: ['/name'] });`).code).toMatch(/\w+\(a, b\);$/);
  });

  test('a rule that names nothing in the type gets a warning', () => {
    const type = '{ list: ({ id: 1 } | { sku: 1 })[]; byId: Record<string, { n: 1 }>; extra: unknown }';
    const { warnings } = expand(`${HEAD}deep.model<${type}>({
      ignore: ['/list/*/sku', '/byId/a/n', '/extra/any/thing', '/lists', '/list/id'],
      keys: { '/list': 'ID' },
    });`);
    expect(warnings.map((warning) => /STRAY_RULE\] The rule for "(.*?)"/.exec(warning)[1])).toEqual([
      '/lists',
      '/list/id',
      '/list/*/ID',
    ]);
  });
});

describe('misuse', () => {
  test.each([
    ['deep.isEqual(a, b);', 'UNKNOWN_EXPORT'],
    ['use(deep);', 'MACRO_AS_VALUE'],
    ['const { diff } = deep;', 'MACRO_AS_VALUE'],
    ['deep[name](a, b);', 'MACRO_AS_VALUE'],
    ['const box = { deep };', 'MACRO_AS_VALUE'],
    ['export { deep };', 'MACRO_AS_VALUE'],
    ['export default deep;', 'MACRO_AS_VALUE'],
    ['[a].map(deep.clone);', 'MISSING_TYPE'],
    ['deep.diff();', 'MISSING_TYPE'],
    ['deep.diff.call(null, a, b);', 'MISSING_TYPE'],
    ["export * from 'deep/macro';", 'UNSUPPORTED_IMPORT'],
    ["export { diff } from 'deep/macro';", 'UNSUPPORTED_IMPORT'],
    ["await import('deep/macro');", 'UNSUPPORTED_IMPORT'],
    ["deep.equal(a, b, { ignored: ['/name'] });", 'UNKNOWN_OPTION'],
    ["deep.equal(a, b, { ignore: ['name'] });", 'INVALID_RULE'],
    ["deep.apply(a, patch, { readonly: ['/name'] });", 'MISPLACED_RULES'],
    ['deep.clone<Missing>(a);', 'UNRESOLVED_TYPE'],
  ])('%s is %s', (statement, code) => {
    expect(() => expand(HEAD + statement)).toThrow(
      expect.objectContaining({ code, message: expect.stringContaining('main.ts:4:') }),
    );
  });

  test('an error shows its place, its code, a frame and the way to mend it', () => {
    const app = project({ 'main.ts': "import deep from 'deep/macro';\r\n\tuse(deep);" });
    expect(() => app.transform('main.ts')).toThrow(
      `${app.path('main.ts')}:2:6: [deep MACRO_AS_VALUE] "deep" exists only at build time, so it can't be stored, ` +
        'passed on or picked from by a variable.\n\n' +
        "  1 | import deep from 'deep/macro';\n> 2 | \tuse(deep);\n    | \t    ^^^^\n\n" +
        'Call its functions by name',
    );
  });

  test('without a plugin, the macro says how to set one up', async () => {
    const macro = await import('deep/macro');
    for (const name of ['field', 'diff', 'apply', 'patched', 'equal', 'clone', 'model']) {
      expect(() => macro[name]({}, {})).toThrow(/deep\/vite.*deep\/babel/);
      expect(macro.default[name]).toBe(macro[name]);
    }
  });

  test('the macro and deep have the same exports, by name and in their defaults', async () => {
    const [macro, plain] = await Promise.all([import('deep/macro'), import('deep')]);
    const names = Object.keys(plain).filter((name) => name !== 'default');
    expect(names).toContain('holds');
    expect(Object.keys(macro).sort()).toEqual(Object.keys(plain).sort());
    expect(Object.keys(macro.default).sort()).toEqual(names.sort());
    expect({ ...plain.default }).toEqual(Object.fromEntries(names.map((name) => [name, plain[name]])));
  });

  test.each([
    ["import { diff, type Patch } from 'deep/macro';", 'import type { Patch } from "deep";'],
    [
      "import { type Patch as P, reverse } from 'deep/macro';",
      'import { type Patch as P, reverse } from "deep";',
    ],
    ["export { type Patch } from 'deep/macro';", 'export type { Patch } from "deep";'],
    ["import { diff } from 'deep/macro'; type D = typeof diff;", 'import type { diff } from "deep";'],
    ["import * as d from 'deep/macro'; let p: d.Patch<1>;", 'import type { default as d } from "deep";'],
  ])('%s keeps its types', (source, kept) => {
    const babel = { presets: [], parserOpts: { plugins: ['typescript'] } };
    expect(expand(source, { babel }).code).toContain(kept);
  });
});

describe('the dynamic option', () => {
  const source = `import deep from 'deep/macro';
    interface Event { id: number; payload: { body: unknown }; /** @deep ignore */ cache: any }
    export const copyEvent = deep.clone<Event>;
    export const copy = <T,>(value: T) => deep.clone(value);`;

  test('by default, only a call that is dynamic as a whole gets a warning', () => {
    expect(expand(source).warnings).toEqual([
      expect.stringMatching(/main\.ts:4:.*DYNAMIC.*type parameter T/),
    ]);
  });

  test('and so does a union in which a dynamic member takes tags with it', () => {
    const { warnings } = expand(
      `${HEAD}deep.clone<{ owner: User | Iterable<1>; other: { a: 1 } | Iterable<1> }>;`,
    );
    expect(warnings).toEqual([expect.stringMatching(/"\/owner".*tags below there have no effect/)]);
  });

  test("'warn' names the call and the property", () => {
    const { warnings } = expand(source, { dynamic: 'warn' });
    expect(warnings).toHaveLength(2);
    expect(warnings[0]).toMatch(/main\.ts:3:.*clone<Event>.*"\/payload\/body".*unknown/);
  });

  test("'allow' is silent and 'error' fails the build", () => {
    expect(expand(source, { dynamic: 'allow' }).warnings).toEqual([]);
    expect(() => expand(source, { dynamic: 'error' })).toThrow(expect.objectContaining({ code: 'DYNAMIC' }));
  });

  test('a JavaScript file has no types, and is told so', () => {
    const app = project({
      'main.js': "import { clone } from 'deep/macro';\nexport const copy = clone({ a: [1] });",
    });
    const { code, warnings } = app.transform('main.js');
    app.write('out.js', code);
    expect(warnings).toEqual([expect.stringContaining('JavaScript file')]);
    expect(app.load('out.js').copy).toEqual({ a: [1] });
  });
});

describe('Babel', () => {
  const source = `// Opening comment\n${HEAD}import { field, reverse } from 'deep/macro';
    export const patch = reverse(deep.diff(a, b)), path = (i: number) => field((u: any) => u.list[i]);`;

  test('babel-plugin-macros gives the same code as the plugin', () => {
    const app = project({ 'main.ts': source });
    const { code } = app.transform('main.ts', { babel: { plugins: ['macros'] } });
    expect(code).toBe(app.transform('main.ts').code);
    expect(code).not.toContain('deep/macro');
  });

  test('babel-plugin-macros passes on the options and the errors', () => {
    const app = project({ 'main.ts': `${HEAD}deep.clone<unknown>(a);` });
    const babel = { plugins: [['macros', { deep: { dynamic: 'error' } }]] };
    expect(() => app.transform('main.ts', { babel })).toThrow(/DYNAMIC(?![^]*npmjs)/);
  });

  test('the order of the plugins makes no difference, and neither does listing both', () => {
    const app = project({ 'main.ts': source });
    const babel = { presets: [], plugins: ['@babel/transform-typescript', 'macros', 'deep/babel'] };
    expect(app.transform('main.ts', { babel }).code).toBe(app.transform('main.ts').code);
  });

  test("the repository's own configuration compiles the macro", () => {
    const { code } = transformSync("import { field } from 'deep/macro';\nuse(field((u: any) => u.a));", {
      filename: 'example.ts',
    });
    expect(code).toContain('use("/a");');
  });

  test("the source map points at the user's lines", async () => {
    const { SourceMap } = await import('node:module');
    const app = project({
      'main.ts': `${HEAD}export const copy = deep.clone(\n  marker(),\n);\nfunction marker() { return a; }`,
    });
    const { code, map } = app.transform('main.ts', { babel: { sourceMaps: true } });
    const lines = code.split('\n');
    const line = lines.findIndex((text) => text.includes('const copy'));
    const entry = new SourceMap(map).findEntry(line, lines[line].indexOf('marker'));
    expect([entry.originalLine, entry.originalColumn]).toEqual([4, 2]);
  });
});
