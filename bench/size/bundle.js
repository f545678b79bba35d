import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import deep from 'deep/esbuild';
import { build } from 'esbuild';
import { cases, moduleUsing } from './cases.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const TSCONFIG = { compilerOptions: { strict: true, module: 'preserve', lib: ['es2023'], types: [] } };

/** The name under which the routines that the macro wrote are listed. */
export const ROUTINES = '(generated routines)';

function moduleName(id) {
  if (id.startsWith('deep:')) return ROUTINES;
  return id.match(/dist\/runtime\/src\/(.*)/)?.[1] ?? `(${id})`;
}

/**
 * Bundles main.ts of `files` for browsers, as an application would. `modules` lists what has code in the bundle,
 * largest first, with its minified bytes.
 */
export async function bundle(files) {
  // Inside the package, `deep` resolves to the package itself.
  mkdirSync(pathOf('generated'), { recursive: true });
  const root = mkdtempSync(pathOf('generated/project-'));
  try {
    copyFileSync(pathOf('../workloads/types.ts'), join(root, 'types.ts'));
    writeFileSync(join(root, 'tsconfig.json'), JSON.stringify(TSCONFIG));
    for (const [name, source] of Object.entries(files)) writeFileSync(join(root, name), source);
    const { outputFiles, metafile } = await build({
      absWorkingDir: root,
      entryPoints: ['main.ts'],
      plugins: [deep()],
      bundle: true,
      minify: true,
      format: 'esm',
      target: 'es2022',
      metafile: true,
      write: false,
    });
    const [{ text, contents }] = outputFiles;
    const modules = Object.entries(Object.values(metafile.outputs)[0].inputs)
      .map(([id, { bytesInOutput }]) => ({ name: moduleName(id), bytes: bytesInOutput }))
      .filter(({ bytes }) => bytes > 0)
      .sort((a, b) => b.bytes - a.bytes);
    return { text, minified: contents.length, gzipped: gzipSync(contents, { level: 9 }).length, modules };
  } finally {
    rmSync(root, { recursive: true });
  }
}

/** The modules of the dynamic engine in a bundle. */
export const dynamicModules = ({ modules }) =>
  modules.map(({ name }) => name).filter((name) => name.startsWith('dynamic/'));

/** A bundle that uses `field`, and one in which its string is written out. */
export async function fieldBundles() {
  return {
    macro: await bundle({ 'main.ts': moduleUsing('field') }),
    literal: await bundle({ 'main.ts': "export const city = '/address/city';" }),
  };
}

/** The minified bytes of generated routines when `count` modules each diff and apply the small user. */
export async function routineBytes(count) {
  const names = Array.from({ length: count }, (_, index) => `module${index}`);
  const { modules } = await bundle({
    ...Object.fromEntries(names.map((name) => [`${name}.ts`, moduleUsing('diff', 'apply')])),
    'main.ts': names.map((name) => `export * as ${name} from './${name}.js';`).join('\n'),
  });
  const total = (list) => list.reduce((sum, { bytes }) => sum + bytes, 0);
  return {
    shared: total(modules.filter(({ name }) => name === ROUTINES)),
    perModule: total(modules.filter(({ name }) => name.startsWith('(module'))) / count,
  };
}

/** Every figure that `npm run size` prints. */
export async function measureSizes() {
  const bundles = [];
  for (const { name, source, target, compiled = false } of cases) {
    const { minified, gzipped, modules } = await bundle({ 'main.ts': source });
    bundles.push({ name, target, compiled, minified, gzipped, modules });
  }
  const { macro, literal } = await fieldBundles();
  const sharing = { one: await routineBytes(1), twenty: await routineBytes(20) };
  return { bundles, fieldBytes: macro.minified - literal.minified, sharing };
}
