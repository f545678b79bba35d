// A plugin removes every import of `deep/macro`, so a bundler that gets here has none. Dev servers bundle
// dependencies ahead of any plugin, and so package.json sends them straight to macro/unexpanded.ts.
import deep from './macro/unexpanded.js';

export * from './macro/unexpanded.js';
export default deep;

// This never runs, but a bundler can't know that. It fails on the import, and shows the path as the reason.
if (Object.isFrozen(deep)) {
  /* oxlint-disable deep/layers -- The path is a message. */
  // @ts-expect-error There is no such file.
  void import('./ deep/macro needs a plugin. Add deep/vite, deep/webpack, deep/rspack, deep/rollup, deep/rolldown, deep/esbuild, deep/bun, deep/loader (Next.js) or deep/babel (Metro) to your build');
}
