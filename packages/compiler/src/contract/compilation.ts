import type { DynamicUse, Routine } from './request.js';

/** How a call that needs the dynamic engine is reported. */
export type DynamicPolicy = 'allow' | 'warn' | 'error';

/** The options of `compile`. */
export interface CompileOptions {
  /** By default, only a call that goes dynamic as a whole gets a warning. */
  dynamic?: DynamicPolicy;
  /**
   * Puts each type's routines in a module of their own, so that the files that use it ship one copy.
   * It is given the module's id, and returns the specifier by which the file imports it.
   */
  shared?: (id: string) => string;
}

/** A stretch of the source as it was given, in UTF-16 code units. A byte-order mark counts. */
export interface Span {
  start: number;
  end: number;
}

/** Replaces one syntax node. */
export interface Edit extends Span {
  /** New text, and expressions of the user's that stay, in source order. Other edits may lie inside those. */
  parts: (string | Span)[];
}

/** The imports and routines that go ahead of a file's first statement, in plain JavaScript. */
export interface Hoisted {
  /** The offset: after any `#!` line, directives and leading comments. */
  at: number;
  /** Empty where the file needs nothing. */
  code: string;
}

/** The routines of one type, as an ES module that imports only `deep/runtime`. */
export interface SharedModule {
  /** Safe in a file name or URL, and ends in a hash of `code`: the same id always means the same code. */
  id: string;
  code: string;
}

/** An error or a warning about a place in a file. */
export interface Diagnostic {
  severity: 'error' | 'warning';
  code: string;
  /** What is wrong. */
  message: string;
  /** How to put it right. */
  mend: string;
  file: string;
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  /** The lines around the place, with a marker under it. */
  frame: string;
}

/** What the macro made of one call. */
export interface Explanation {
  /** From 1. */
  line: number;
  /** From 1. */
  column: number;
  routine: Routine | 'field';
  /** The type as TypeScript prints it. Unset for `field`. */
  type?: string;
  /** The name of the routine that is called in its place, or the path that a `field` becomes. */
  becomes: string;
  dynamic: DynamicUse[];
}

/** What `compile` makes of a file. If any diagnostic is an error, the build must fail. */
export interface Compilation {
  edits: Edit[];
  hoisted: Hoisted;
  /** The modules that `hoisted` imports. Empty without the `shared` option. */
  modules: SharedModule[];
  diagnostics: Diagnostic[];
  explanations: Explanation[];
  /**
   * The absolute paths of the existing files that the result depends on, tsconfig files included, and
   * the file itself and TypeScript's own `lib` files left out. It is filled in after an error too.
   */
  dependencies: string[];
}

/** The routines for some of a file's exported types. */
export interface Generated {
  /** The import from `deep/runtime` and the routines, in plain JavaScript, with no exports. */
  code: string;
  /** For each type, in order: the name of a function in `code` that returns its `Model`. */
  models: { type: string; factory: string; dynamic: DynamicUse[] }[];
  diagnostics: Diagnostic[];
  dependencies: string[];
}

/** A version 3 source map. */
export interface SourceMap {
  version: number;
  file?: string;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
}

/** A file's text with the macro expanded. */
export interface Expanded {
  code: string;
  map: SourceMap;
}
