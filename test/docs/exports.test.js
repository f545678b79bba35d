// Reads the built declarations, which are what a user's editor shows.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { API, SymbolFlags } from 'typescript/sync';
import { afterAll, describe, expect, test } from 'vitest';
import { pages } from './pages.js';

const entries = Object.entries(JSON.parse(readFileSync('package.json', 'utf8')).exports)
  .filter(([, entry]) => entry.default)
  .map(([name, entry]) => [`deep${name.slice(1)}`, resolve(entry.default.replace(/\.js$/, '.d.ts'))]);

const api = new API({ cwd: process.cwd() });
afterAll(() => api.close());
const snapshot = api.createSnapshot({ openFiles: entries.map(([, file]) => file) });

/** `export * as default` has no comment to show, and its members are checked under their own names. */
const isNamespace = (checker, symbol) =>
  symbol.flags & SymbolFlags.Alias && checker.getAliasedSymbol(symbol).flags & SymbolFlags.ValueModule;

/** Each export of an entry, with its doc comment. */
function exportsOf(file) {
  const { checker, program } = snapshot.getDefaultProjectForFile(file);
  return checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
    .filter((symbol) => !isNamespace(checker, symbol))
    .map((symbol) => {
      const declared = symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return { name: symbol.name, comment: checker.getDocumentationCommentOfSymbol(declared) };
    });
}

/** The names that the API reference sets as code. */
const listed = new Set(pages.get('docs/api.md').match(/(?<=`)[\w/]+/g));

describe.each(entries)('%s', (entry, file) => {
  test('has a doc comment on every export', () => {
    expect(exportsOf(file).filter(({ comment }) => !comment)).toEqual([]);
  });

  test('is in the API reference', () => {
    // Only generated code imports from deep/runtime.
    const names = entry === 'deep/runtime' ? [] : exportsOf(file).map(({ name }) => name);
    expect([entry, ...names].filter((name) => name !== 'default' && !listed.has(name))).toEqual([]);
  });
});
