import type { API, Checker, Program, Project, Type } from 'typescript/sync';
import type { Shape, ShapeId } from '../shapes/shape.js';
import type { Defect, Description } from '../contract/description.js';

/** One state of a program, and what has been worked out about it. Any change on disk makes a new one. */
export class View {
  readonly program: Program;
  readonly checker: Checker;
  /** The names of the program's files. */
  readonly files: readonly string[];
  /** With an overlay: the program as it is on disk, if that has the same files. */
  readonly onDisk?: View;
  /** What is known of each type that has been described, by the id that `refer` gave. */
  readonly descriptions = new Map<ShapeId, Description>();
  readonly #types = new Map<ShapeId, Type>();
  readonly #names: Map<string, string>;
  readonly #memos = new Map<unknown, Map<unknown, unknown>>();
  #invented = 0;

  constructor(
    readonly api: API,
    project: Project,
    /** The file whose text is not the one on disk, if there is one. */
    readonly overlaid?: string,
    base?: View,
  ) {
    this.program = project.program;
    this.checker = project.checker;
    this.files = this.program.getSourceFileNames();
    const isAlike =
      base?.files.length === this.files.length && this.files.every((file, at) => file === base.files[at]);
    this.onDisk = isAlike ? base : undefined;
    this.#names = isAlike
      ? base.#names
      : new Map(this.files.map((file) => [api.getCanonicalFileName(file), file]));
  }

  /** Whether a file is in the program. */
  has(file: string): boolean {
    return this.#names.has(this.api.getCanonicalFileName(file));
  }

  /** The name of a declaration's file. Its `path` is in lower case where the file system ignores case. */
  fileOf({ path }: { path: string }): string {
    return this.#names.get(path) ?? path;
  }

  /** The id by which a shape refers to a type, which may not have been described yet. */
  refer(type: Type): ShapeId {
    this.#types.set(type.id, type);
    return type.id;
  }

  /** The type behind an id that `refer` gave. */
  typeAt(id: ShapeId): Type {
    return this.#types.get(id) as Type;
  }

  /** An id for a shape that no type stands for. */
  invent(shape: Shape, defect?: Defect): ShapeId {
    const id = --this.#invented;
    this.descriptions.set(id, { shape, defect });
    return id;
  }

  /** Calls `compute` once for each key. */
  memo<K, V>(compute: (view: View, key: K) => V, key: K): V {
    const results = this.#memos.get(compute) ?? new Map<unknown, unknown>();
    this.#memos.set(compute, results);
    if (!results.has(key)) results.set(key, compute(this, key));
    return results.get(key) as V;
  }
}
