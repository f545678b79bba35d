import { dirname } from 'node:path';
import { changedSince, foldersAbove, isInstalled, isLib, listSources, MISSING, stampOf } from './files.js';

/** What has happened on disk: some files were edited, or something that calls for a new program. */
export type Change = { edited: string[] } | 'layout';

/** The state of the disk that a program was read from. */
export class Watched {
  readonly #sources = new Map<string, string>();
  /** What steers module resolution: the package.json files above the sources, and the links to packages. */
  readonly #signposts = new Map<string, string>();
  /** The folders in which a new file could join the program, or hide one of its files. */
  readonly #folders = new Map<string, { stamp: string; listing: string }>();

  constructor(readonly root: string) {}

  /** Notes files that TypeScript is about to read or, given `readAt`, began to read at that time. */
  add(files: readonly string[], readAt?: number): void {
    for (const file of files) {
      if (isLib(file) || this.#sources.has(file)) continue;
      // A file that was written meanwhile gets a stamp that matches nothing, so it is read again.
      this.#sources.set(file, readAt !== undefined && changedSince(file, readAt) ? '' : stampOf(file));
      this.#addFolders(file);
    }
  }

  #addFolders(file: string): void {
    if (isInstalled(file)) this.#addLinks(file);
    else this.#addListing(dirname(file));
    for (const folder of foldersAbove(file)) {
      const manifest = `${folder}/package.json`;
      if (this.#signposts.has(manifest)) return;
      this.#signposts.set(manifest, stampOf(manifest));
      if (`${folder}/`.startsWith(`${this.root}/`) && !isInstalled(`${folder}/`)) this.#addListing(folder);
    }
  }

  /** pnpm upgrades a package by pointing its link elsewhere, and leaves the old files as they were. */
  #addLinks(file: string): void {
    const [, installed] = /.*(\/node_modules\/(?:@[^/]+\/)?[^/]+)/.exec(file) ?? [];
    for (const folder of [this.root, ...foldersAbove(this.root)]) {
      const link = folder + installed;
      if (!this.#signposts.has(link)) this.#signposts.set(link, stampOf(link));
    }
  }

  #addListing(folder: string): void {
    if (this.#folders.has(folder)) return;
    this.#folders.set(folder, { stamp: stampOf(folder), listing: listSources(folder).join() });
  }

  /** Whether any of these files differs from what was noted. */
  differs(files: readonly string[]): boolean {
    return files.some((file) => {
      const stamp = this.#sources.get(file) ?? this.#signposts.get(file);
      return stamp !== undefined && stamp !== stampOf(file);
    });
  }

  /** Looks at everything, and takes the edits that it reports as read. */
  sweep(): Change {
    for (const [path, stamp] of this.#signposts) if (stampOf(path) !== stamp) return 'layout';
    for (const [folder, noted] of this.#folders) {
      const stamp = stampOf(folder);
      if (stamp !== noted.stamp && listSources(folder).join() !== noted.listing) return 'layout';
      noted.stamp = stamp;
    }
    const edited: string[] = [];
    for (const [file, noted] of this.#sources) {
      const stamp = stampOf(file);
      if (stamp === noted) continue;
      if (stamp === MISSING || noted === MISSING) return 'layout';
      this.#sources.set(file, stamp);
      edited.push(file);
    }
    return { edited };
  }
}
