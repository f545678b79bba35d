import { createRequire } from 'node:module';

type TypeScript = typeof import('typescript/sync') &
  Pick<typeof import('typescript/ast'), 'SyntaxKind'> &
  Pick<typeof import('typescript/fs'), 'serverFS'>;

/** TypeScript's API. It is set by `loadTypeScript`, so that a build with no types to read doesn't pay for it. */
export let ts: TypeScript;

/** Loads TypeScript's API, once. */
export function loadTypeScript(): void {
  if (ts) return;
  const require = createRequire(import.meta.url);
  ts = {
    ...require('typescript/sync'),
    SyntaxKind: require('typescript/ast').SyntaxKind,
    serverFS: require('typescript/fs').serverFS,
  };
}
