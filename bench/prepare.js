// Installs the peers, and compiles each workload's type with deep and with typia. Fresh files are left alone.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { COMPARED, workloads } from './workloads/index.js';

export const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const readJSON = (name) => JSON.parse(readFileSync(pathOf(name), 'utf8'));
const modified = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const TYPES = pathOf('workloads/types.ts');
const TSCONFIG = { compilerOptions: { strict: true, module: 'preserve', lib: ['es2023'], types: [] } };

/** The exact version of each peer. */
export const peerVersions = () => readJSON('peers/package.json').dependencies;

function isInstalled([name, version]) {
  const manifest = `peers/node_modules/${name}/package.json`;
  return existsSync(pathOf(manifest)) && version.endsWith(readJSON(manifest).version);
}

export function installPeers() {
  if (!Object.entries(peerVersions()).every(isInstalled))
    execSync('npm ci', { cwd: pathOf('peers'), stdio: 'inherit' });
}

/** Writes the source of each type whose output is older than one of `inputs`, and gives the files. */
function writeStale(folder, names, inputs, sourceOf) {
  mkdirSync(pathOf(folder), { recursive: true });
  const newest = Math.max(...inputs.map(modified));
  const types = [...new Set(names.map((name) => workloads[name].type))];
  return types
    .filter((type) => modified(pathOf(`${folder}/${type}.js`)) < newest)
    .map((type) => {
      const file = pathOf(`${folder}/${type}.ts`);
      writeFileSync(file, sourceOf(type));
      return file;
    });
}

const deepSource = (type) => `import type { Patch } from 'deep';
import deep from 'deep/macro';
import type { ${type} as T } from '../workloads/types.js';

export const equal = (a: T, b: T) => deep.equal<T>(a, b);
export const clone = (value: T) => deep.clone<T>(value);
export const diff = (a: T, b: T) => deep.diff<T>(a, b);
export const apply = (target: T, patch: Patch<T>) => deep.apply<T>(target, patch);
export const patched = (value: T, patch: Patch<T>) => deep.patched<T>(value, patch);
`;

const typiaSource = (type) => `import typia from 'typia';
import type { ${type} } from '../../workloads/types.js';

export const clone = typia.misc.createClone<${type}>();
`;

function builtFiles() {
  const folder = pathOf('../dist/compiler');
  return readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`);
}

export async function compileWithDeep(names) {
  const files = writeStale('generated', names, [TYPES, ...builtFiles()], deepSource);
  if (!files.length) return;
  writeFileSync(pathOf('generated/tsconfig.json'), JSON.stringify(TSCONFIG));
  const { transformFileSync } = await import('@babel/core');
  const { default: deep } = await import('deep/babel');
  const options = {
    configFile: false,
    cwd: pathOf('..'),
    plugins: [deep],
    presets: ['@babel/preset-typescript'],
  };
  for (const file of files) writeFileSync(file.replace(/ts$/, 'js'), transformFileSync(file, options).code);
}

export async function compileWithTypia(names) {
  const compared = names.filter((name) => COMPARED.includes(name) && !workloads[name].edits);
  const files = writeStale('peers/generated', compared, [TYPES, pathOf('peers/package.json')], typiaSource);
  if (files.length) (await import('./peers/typia.js')).compileWithTypia(files);
}
