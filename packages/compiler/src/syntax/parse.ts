import { createRequire } from 'node:module';
import type { ParserPlugin } from '@babel/parser';
import type { Program } from '@babel/types';

/** Whether a file's name says that it has no TypeScript in it. */
export function isJavaScript(file: string): boolean {
  return /\.[cm]?jsx?$/.test(file);
}

/** The dialects that a file may be written in, the likeliest first. */
function dialectsOf(file: string): ParserPlugin[][] {
  let languages: ParserPlugin[][] = [['typescript'], ['typescript', 'jsx']];
  if (isJavaScript(file)) languages = [['jsx'], ['jsx', 'flow']];
  else if (file.endsWith('.tsx')) languages = [['typescript', 'jsx']];
  return languages.flatMap((language): ParserPlugin[][] => [
    [...language, 'decorators-legacy'],
    [...language, 'decorators'],
  ]);
}

const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'explicitResourceManagement',
  'exportDefaultFrom',
  'sourcePhaseImports',
];

/** A syntax error, with its offset. */
export type ParseError = SyntaxError & { pos?: number };

/** Parses a file as leniently as can be: judging it is the job of the tools that come after. */
export function parse(file: string, source: string): Program | ParseError {
  // Loaded on demand, as most files of most builds never get here.
  const parser: typeof import('@babel/parser') = createRequire(import.meta.url)('@babel/parser');
  // The parser takes `#!` only at the very start, and a comment keeps the offsets.
  const text = source.replace(/^\uFEFF#!/, ' //');
  let failure: ParseError | undefined;
  for (const dialect of dialectsOf(file)) {
    try {
      const plugins = [...dialect, ...PROPOSALS];
      return parser.parse(text, { sourceType: 'module', errorRecovery: true, attachComment: false, plugins })
        .program;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      failure ??= error;
    }
  }
  return failure as ParseError;
}
