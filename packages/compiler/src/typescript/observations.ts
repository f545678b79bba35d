import { dirname } from 'node:path';
import type { Inputs } from '../contract/basis.js';
import { isFresh, MISSING, readText, stampOf, statOf } from './files.js';

/** What has happened on disk since it was observed. */
export interface Changes {
  /** The files that were read, and are now different or gone. */
  edited: string[];
  /** The paths about which a question now has another answer. */
  moved: string[];
}

/** A question about a path, such as whether it is a file. Its answer is plain data. */
export type Question<T = unknown> = (path: string) => T;

/** The answers that can change only if one file or folder does. */
interface Guarded {
  stamp: string;
  answers: Map<Question, Map<string, unknown>>;
}

/** The stamp of something too fresh for its stamp to be trusted. It matches no other. */
const UNSURE = '';

/**
 * All that some work has seen of the disk: the files that it read, and the answer to each of its questions.
 * While none of that has changed, the same work would have the same outcome.
 */
export class Observations {
  /** Grows whenever a path is added, or comes or goes. */
  version = 0;
  readonly #reads = new Map<string, { stamp: string; freshText?: string }>();
  readonly #guards = new Map<string, Guarded>();
  readonly #listed = new Set<string>();

  /** Notes a file that is about to be read. It need not exist. */
  read(file: string): void {
    if (this.#reads.has(file)) return;
    this.#stampRead(file);
    this.version++;
  }

  /** An object that stands for a file as it was read, and is replaced once an edit of the file has been swept up. */
  versionOf(file: string): object | undefined {
    return this.#reads.get(file);
  }

  #stampRead(file: string): void {
    const stats = statOf(file);
    const noted = isFresh(stats)
      ? { stamp: UNSURE, freshText: readText(file) }
      : { stamp: stampOf(file, stats) };
    this.#reads.set(file, noted);
  }

  /** Asks a question whose answer can change only if `guard` does, and notes the answer. */
  ask<T>(question: Question<T>, path: string, guard = dirname(path)): T {
    const guarded = this.#guards.get(guard) ?? { stamp: trustedStampOf(guard), answers: new Map() };
    this.#guards.set(guard, guarded);
    const answers = guarded.answers.get(question) ?? new Map<string, unknown>();
    guarded.answers.set(question, answers);
    if (!answers.has(path)) {
      answers.set(path, question(path));
      this.version++;
    }
    return answers.get(path) as T;
  }

  /** Asks for the entries of a folder. */
  list<T>(question: Question<T>, folder: string): T {
    this.#listed.add(folder);
    return this.ask(question, folder, folder);
  }

  /** The files that were read, and existed. */
  filesRead(): string[] {
    return [...this.#reads].filter(([, { stamp }]) => stamp !== MISSING).map(([file]) => file);
  }

  /** How many paths a sweep has to look at. */
  get sweepSize(): number {
    return this.#reads.size + this.#guards.size;
  }

  /** Whether any of these files was read, and has changed since. */
  differs(files: readonly string[]): boolean {
    return files.some((file) => this.#isEdited(file));
  }

  #isEdited(file: string): boolean {
    const noted = this.#reads.get(file);
    if (noted?.stamp !== UNSURE) return noted !== undefined && noted.stamp !== stampOf(file);
    const stamp = trustedStampOf(file);
    if (readText(file) !== noted.freshText) return true;
    if (stamp !== UNSURE) this.#reads.set(file, { stamp });
    return false;
  }

  /** Looks at everything again. From then on, the changes that it reports count as seen. */
  sweep(): Changes {
    const edited = [...this.#reads.keys()].filter((file) => this.#isEdited(file));
    for (const file of edited) this.#stampRead(file);
    const moved: string[] = [];
    for (const [guard, guarded] of this.#guards) {
      const stamp = trustedStampOf(guard);
      if (stamp === guarded.stamp && stamp !== UNSURE) continue;
      guarded.stamp = stamp;
      for (const [question, answers] of guarded.answers) {
        for (const [path, old] of answers) {
          const answer = question(path);
          if (isSame(answer, old)) continue;
          answers.set(path, answer);
          moved.push(path);
        }
      }
    }
    this.version += moved.length;
    return { edited, moved };
  }

  /** The paths that some observations are about, for a host that watches or stamps them itself. */
  static inputsOf(all: Observations[]): Inputs {
    const paths = new Set(all.flatMap((one) => [...one.#paths()]));
    const listed = new Set(all.flatMap((one) => [...one.#listed]));
    const inputs: Inputs = { files: [], folders: [], missing: [] };
    for (const path of paths) {
      const stats = statOf(path);
      if (stats?.isFile()) inputs.files.push(path);
      else if (stats && listed.has(path)) inputs.folders.push(path);
      else if (!stats && !listed.has(dirname(path))) inputs.missing.push(path);
    }
    return inputs;
  }

  *#paths(): Iterable<string> {
    yield* this.#reads.keys();
    for (const { answers } of this.#guards.values())
      for (const byPath of answers.values()) yield* byPath.keys();
  }
}

function trustedStampOf(path: string): string {
  const stats = statOf(path);
  return isFresh(stats) ? UNSURE : stampOf(path, stats);
}

function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}
