import { existsSync, readFileSync, rmSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { transform } from 'esbuild';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

/** The source file of every entry that `package.json` exports. */
const entries = Object.values(exports)
  .filter((entry) => entry.default)
  .map((entry) => entry.default.replace('./dist/', 'packages/').replace(/\.js$/, '.ts'));

const typescript = {
  name: 'typescript',
  buildStart: () => rmSync('dist', { recursive: true, force: true }),
  resolveId(source, importer) {
    if (!importer || !source.startsWith('.')) return null;
    const file = resolve(dirname(importer), source).replace(/\.js$/, '.ts');
    return existsSync(file) ? file : null;
  },
  transform: async (source) => (await transform(source, { loader: 'ts', target: 'es2022' })).code,
};

export default {
  input: entries,
  external: (id, importer) => Boolean(importer) && !id.startsWith('.') && !isAbsolute(id),
  plugins: [typescript],
  // One file per module, so that a user's bundle holds only the modules that it calls.
  output: { dir: 'dist', format: 'es', preserveModules: true, preserveModulesRoot: 'packages' },
};
