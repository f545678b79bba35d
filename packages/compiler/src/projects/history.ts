/** When the types in each file of a program may last have changed. */
export class History {
  /** The number of changes so far. */
  now = 0;
  /** When the program was last made anew, after which any import may lead elsewhere. */
  loadedAt = 0;
  #allChangedAt = 0;
  readonly #changedAt = new Map<string, number>();

  /** Notes a change that has reached some files or, if none are given, every file. */
  record(reached?: Set<string>): void {
    this.now++;
    if (!reached) this.#allChangedAt = this.now;
    for (const file of reached ?? []) this.#changedAt.set(file, this.now);
  }

  /** Whether any change after a time has reached any of some files. */
  hasChanged(files: string[], since: number): boolean {
    return this.#allChangedAt > since || files.some((file) => (this.#changedAt.get(file) ?? 0) > since);
  }
}
