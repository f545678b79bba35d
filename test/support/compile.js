// Compiles TypeScript text through the public Babel plugin, as a small project of its own on disk.
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { transformSync } from '@babel/core';
import typescript from '@babel/preset-typescript';
import deep from 'deep/babel';
import { afterAll } from 'vitest';

const repository = fileURLToPath(new URL('../..', import.meta.url));
const TSCONFIG = { compilerOptions: { strict: true, module: 'preserve', lib: ['esnext'], types: [] } };

let scratch;
afterAll(() => scratch && rmSync(scratch, { recursive: true, force: true }));

/** A temporary folder in which `deep` and this repository's other packages are installed. */
function scratchFolder() {
  if (scratch) return scratch;
  scratch = realpathSync(mkdtempSync(join(tmpdir(), 'deep-test-')));
  mkdirSync(join(scratch, 'node_modules'));
  symlinkSync(repository, join(scratch, 'node_modules/deep'), 'junction');
  for (const name of readdirSync(join(repository, 'node_modules'))) {
    if (name.startsWith('.') || name === 'deep') continue;
    symlinkSync(join(repository, 'node_modules', name), join(scratch, 'node_modules', name), 'junction');
  }
  return scratch;
}

/**
 * Writes a project. `files` maps names to text, or to a value to write as JSON. It gets a strict tsconfig.json
 * and a package.json unless it has its own; `null` stands for no such file.
 */
export function project(files) {
  const root = mkdtempSync(join(scratchFolder(), 'project-'));
  const path = (name) => join(root, name);
  const names = new Set();

  function write(name, content) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), typeof content === 'string' ? content : JSON.stringify(content));
    names.add(name);
  }

  /** Babel's result for one file, with the macro's `warnings`. `source` stands in for the text on disk. */
  function transform(name, { source = readFileSync(path(name), 'utf8'), dynamic, babel } = {}) {
    const warnings = [];
    const { warn } = console;
    console.warn = (message) => warnings.push(message);
    try {
      const result = transformSync(source, {
        cwd: root,
        filename: path(name),
        configFile: false,
        babelrc: false,
        plugins: [[deep, { dynamic }]],
        presets: [[typescript, { allowDeclareFields: true }]],
        ...babel,
      });
      return { ...result, warnings };
    } finally {
      console.warn = warn;
    }
  }

  /** Compiles every .ts file to a .js file beside it, and gives the exports of one. Call it once. */
  function load(entry = 'main.ts', options = {}) {
    const sources = [...names].filter(
      (name) => /(?<!\.d)\.ts$/.test(name) && !name.includes('node_modules/'),
    );
    for (const name of sources) write(name.replace(/ts$/, 'js'), transform(name, options).code);
    // Node loads it, not Vitest, so it runs as a user's code would.
    return createRequire(import.meta.url)(path(entry.replace(/ts$/, 'js')));
  }

  const all = { 'tsconfig.json': TSCONFIG, 'package.json': { type: 'module' }, ...files };
  for (const [name, content] of Object.entries(all)) if (content !== null) write(name, content);
  return { root, path, write, transform, load };
}

/** Compiles `source` as main.ts, beside any other `files`, runs it, and gives its exports. */
export function compile(source, { files, ...options } = {}) {
  return project({ 'main.ts': source, ...files }).load('main.ts', options);
}

/** Compiles `source` as main.ts without running it, and gives Babel's result: `code`, `warnings` and so on. */
export function expand(source, { files, ...options } = {}) {
  return project({ 'main.ts': source, ...files }).transform('main.ts', options);
}
