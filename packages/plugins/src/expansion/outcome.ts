import { createHash } from 'node:crypto';
import {
  applyEdits,
  compile,
  mentionsMacro,
  type Basis,
  type Compilation,
  type CompileOptions,
  type Expanded,
} from '../../../compiler/src/index.js';
import { textOf } from './cache-files.js';

/** What the compiler made of one text of a file. */
export class Outcome {
  #expanded: Expanded | undefined;
  #fingerprint: string | undefined;
  /** The file's text, which is unlike `source` where another plugin has come first, or the file is virtual. */
  readonly onDisk: string | undefined;

  constructor(
    readonly file: string,
    readonly source: string,
    readonly options: CompileOptions,
    readonly compilation: Compilation & Basis,
  ) {
    const text = textOf(file);
    this.onDisk = text === source ? source : text;
  }

  /** Whether the file has had another text since. */
  isFileEdited(): boolean {
    return textOf(this.file) !== this.onDisk;
  }

  /** The text with the macro expanded. Each caller gets a map of its own, since hosts change them. */
  expanded(): Expanded {
    const { code, map } = (this.#expanded ??= applyEdits(this.file, this.source, this.compilation));
    return {
      code,
      map: { ...map, sources: [...map.sources], sourcesContent: [this.source], names: [...map.names] },
    };
  }

  /** A hash of all that the macro adds to the text or says about it. A shared module's name has its hash. */
  get fingerprint(): string {
    const { edits, hoisted, diagnostics } = this.compilation;
    return (this.#fingerprint ??= hash(JSON.stringify([edits, hoisted, diagnostics])));
  }

  /** What comes of the same text now. */
  renewed(): Outcome | undefined {
    return outcomeOf(this.file, this.source, this.options);
  }
}

/** A short hash, safe in a file name. */
export function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** The last outcome of each file under each set of options, so that a rebuild compiles only what may have changed. */
const latest = new Map<string, Outcome>();

function keyOf(file: string, { dynamic, shared }: CompileOptions): string {
  return JSON.stringify([file, dynamic, shared?.('')]);
}

/** The last outcome of a text, whether or not it is still current. */
export function lastOutcomeOf(file: string, source: string, options: CompileOptions): Outcome | undefined {
  const last = latest.get(keyOf(file, options));
  return last?.source === source ? last : undefined;
}

/** What comes of a text with the disk as it is now, or `undefined` if it doesn't import the macro. */
export function outcomeOf(file: string, source: string, options: CompileOptions): Outcome | undefined {
  if (!mentionsMacro(source)) return undefined;
  const last = lastOutcomeOf(file, source, options);
  if (last?.compilation.isCurrent()) return last;
  const compilation = compile(file, source, options);
  const outcome = compilation && new Outcome(file, source, options, compilation);
  if (outcome) latest.set(keyOf(file, options), outcome);
  return outcome;
}

/** Lets go of every outcome. */
export function forgetOutcomes(): void {
  latest.clear();
}
