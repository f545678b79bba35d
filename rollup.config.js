// Builds every entry in package.json's `exports` from the source file that its `default` names.
//
// An entry's `require` condition is written to dist/cjs:
// - With `module-sync`, it is run-time code. Node and bundlers take the ES module for `require` too, so that
//   there is one copy; the CommonJS build is for loaders that can't, such as Jest's.
// - Without, it is a build tool, and the file only hands on what the ES module exports.
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transform } from 'esbuild';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = Object.values(manifest.exports).filter((entry) => entry.default);
const sourceOf = (built) => built.replace(/^(\.\/)?dist\//, 'packages/').replace(/\.js$/, '.ts');
const isPackage = (id) => !id.startsWith('.') && !isAbsolute(id);
/** The import by which deep/macro stops a build that has no plugin. */
const isMessage = (id) => id.startsWith('./ ');

/** Modules that Node loads by path, so that no import leads to them. */
const loadedByPath = [
  'babel/macro',
  'macro/unexpanded',
  'register/hooks',
  'register/resolve',
  'register/sentinel',
  'register/to-javascript',
].map((name) => `packages/plugins/src/${name}.ts`);

rmSync('dist', { recursive: true, force: true });

/** tsc runs beside Rollup. This resolves to its complaints, if any. */
const declarations = new Promise((done) => {
  const tsc = fileURLToPath(new URL('bin/tsc', import.meta.resolve('typescript/package.json')));
  execFile(process.execPath, [tsc, '-p', 'tsconfig.build.json'], (error, output) =>
    done(error && (output || error.message)),
  );
});

const stripped = new Map();
const typescript = {
  name: 'typescript',
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return null;
    const file = resolve(dirname(importer), source).replace(/\.js$/, '.ts');
    return existsSync(file) ? file : null;
  },
  async transform(source, id) {
    if (!id.endsWith('.ts')) return null;
    if (!stripped.has(id)) stripped.set(id, await transform(source, { loader: 'ts', target: 'es2022' }));
    return stripped.get(id).code;
  },
};

/** cborg is published as ES modules only, so the CommonJS build holds a copy, with its licence. */
const cborg = {
  name: 'cborg',
  resolveId(source) {
    if (!/^cborg(\/|$)/.test(source)) return null;
    const licence = readFileSync(new URL('LICENSE', import.meta.resolve('cborg')));
    this.emitFile({ type: 'asset', fileName: 'LICENSE-cborg', source: licence });
    return fileURLToPath(import.meta.resolve(source));
  },
};

/** Writes a tool's CommonJS entry, where a default export is the module itself, and any entry's types. */
function writeRequireEntry(entry) {
  const module = entry.default.replace('./dist/', '');
  const types = `./types/${module}`;
  const isTool = !entry['module-sync'];
  const hasDefault = /^export default |\bas default\b/m.test(readFileSync(sourceOf(entry.default), 'utf8'));
  const declaration = [];
  if (isTool && hasDefault) {
    const code = `module.exports = require('../${module}').default;\nmodule.exports.default = module.exports;\n`;
    writeFileSync(entry.require, code);
    declaration.push(
      `import main = require('${types}');`,
      'declare const entry: typeof main.default & { default: typeof main.default };',
      'export = entry;',
    );
  } else {
    if (isTool) writeFileSync(entry.require, `module.exports = require('../${module}');\n`);
    declaration.push(`export * from '${types}';`);
    if (hasDefault) declaration.push(`export { default } from '${types}';`);
  }
  writeFileSync(entry.require.replace(/\.js$/, '.d.ts'), `${declaration.join('\n')}\n`);
}

const requireEntries = {
  name: 'require-entries',
  async writeBundle() {
    const complaints = await declarations;
    writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
    for (const entry of entries) if (entry.require) writeRequireEntry(entry);
    // Before 5.8, TypeScript lets a CommonJS file import only declarations that are CommonJS themselves.
    mkdirSync('dist/cjs/types');
    const filter = (path) => path.endsWith('.d.ts') || statSync(path).isDirectory();
    for (const layer of ['runtime', 'compiler', 'plugins', 'crdt', 'sync']) {
      if (existsSync(`dist/${layer}`))
        cpSync(`dist/${layer}`, `dist/cjs/types/${layer}`, { recursive: true, filter });
    }
    if (complaints) this.error(complaints);
  },
};

export default [
  {
    input: [...entries.map((entry) => entry.default), ...Object.values(manifest.bin ?? {})]
      .map(sourceOf)
      .concat(loadedByPath),
    external: (id, importer) => Boolean(importer) && (isPackage(id) || isMessage(id)),
    makeAbsoluteExternalsRelative: false,
    plugins: [typescript],
    // Otherwise an import through an index leaves bare imports of its other modules, of which esbuild warns users.
    treeshake: { moduleSideEffects: (_id, isExternal) => isExternal },
    // One file per module, so that a user's bundle holds only the modules that it calls.
    output: { dir: 'dist', format: 'es', preserveModules: true, preserveModulesRoot: 'packages' },
  },
  {
    input: Object.fromEntries(
      entries
        .filter((entry) => entry['module-sync'])
        .map((entry) => [entry.require.slice('./dist/cjs/'.length, -'.js'.length), sourceOf(entry.default)]),
    ),
    external: isMessage,
    makeAbsoluteExternalsRelative: false,
    plugins: [typescript, cborg, requireEntries],
    output: {
      dir: 'dist/cjs',
      format: 'cjs',
      exports: 'named',
      esModule: true,
      chunkFileNames: 'chunks/[name].js',
    },
  },
];
