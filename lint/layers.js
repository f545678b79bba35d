// The linter's rule for the stack that docs/architecture.md describes. Each package lists its own folders, lowest
// first, in `layers.json`. A file at the top of `src` is an entry, and stands above them all.
import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = fileURLToPath(new URL('../packages', import.meta.url));

/** The only files through which a package may reach another. */
const MEETING_POINTS = {
  runtime: [],
  compiler: ['runtime/index', 'runtime/for-compiler'],
  crdt: ['runtime/index', 'runtime/for-crdt'],
  sync: ['runtime/index', 'crdt/index'],
  plugins: ['runtime/index', 'runtime/for-plugins', 'compiler/index', 'sync/server'],
};

function placeOf(file) {
  const [name, , ...path] = relative(PACKAGES, file.replace(/\.[jt]s$/, '')).split(sep);
  return { name, path: path.join('/'), folder: path.slice(0, -1).join('/') };
}

function objection(from, to) {
  if (from.name !== to.name) {
    const allowed = MEETING_POINTS[from.name];
    if (allowed.includes(`${to.name}/${to.path}`)) return undefined;
    return `${from.name} reaches other packages only through: ${allowed.join(', ') || 'nothing'}`;
  }
  const layers = [...JSON.parse(readFileSync(`${PACKAGES}/${from.name}/layers.json`, 'utf8')), ''];
  const unlisted = [from, to].find(({ folder }) => !layers.includes(folder));
  if (unlisted) return `${unlisted.folder}/ has no place in packages/${from.name}/layers.json`;
  const goesUp = layers.indexOf(to.folder) > layers.indexOf(from.folder);
  return goesUp ? `imports go only down, and ${to.path} is above ${from.folder}/` : undefined;
}

function create(context) {
  function check({ source }) {
    if (!source?.value?.startsWith?.('.')) return;
    const target = resolve(dirname(context.filename), source.value);
    const message = objection(placeOf(context.filename), placeOf(target));
    if (message) context.report({ message, node: source });
  }
  return {
    ImportDeclaration: check,
    ImportExpression: check,
    ExportNamedDeclaration: check,
    ExportAllDeclaration: check,
  };
}

export default { meta: { name: 'deep' }, rules: { layers: { create } } };
