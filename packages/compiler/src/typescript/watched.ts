import { dirname } from 'node:path';
import {
  changedSince,
  foldersAbove,
  isInstalled,
  isLib,
  listSources,
  MISSING,
  stampOf,
  statOf,
} from './files.js';

/** What has happened on disk: some files were edited, or something that calls for a new program. */
type Change = { edited: string[] } | 'layout';

/** The state of the disk that a program was read from. */
export class Watched {
  readonly #sources = new Map<string, string>();
  /** What steers module resolution: package.json and tsconfig files, and the folders that hold packages. */
  readonly #signposts = new Map<string, string>();
  /** The folders in which a new file could join the program, or hide one of its files. */
  readonly #folders = new Map<string, { stamp: string; listing: string[] }>();
  /** The folders whose signposts have been noted. */
  readonly #climbed = new Set<string>();

  /** `included` are the folders in which a new file, at any depth, joins the program. */
  constructor(included: string[]) {
    const folders = new Set(included);
    for (const folder of folders) {
      for (const name of this.#list(folder)) {
        if (name.endsWith('/') && name !== 'node_modules/') folders.add(`${folder}/${name.slice(0, -1)}`);
      }
    }
  }

  /** Notes files that TypeScript is about to read or, given `readAt`, began to read at that time. */
  add(files: readonly string[], readAt?: number): void {
    for (const file of files) {
      if (this.#sources.has(file) || isLib(file)) continue;
      // A file that was written meanwhile gets a stamp that matches nothing, so it is read again.
      this.#sources.set(file, readAt !== undefined && changedSince(file, readAt) ? '' : stampOf(file));
      if (!isInstalled(file)) this.#list(dirname(file));
      this.#climb(file);
    }
  }

  /** Notes paths, any change of which calls for a new program. */
  addSignposts(paths: string[]): void {
    for (const path of paths) if (!this.#signposts.has(path)) this.#signposts.set(path, stampOf(path));
  }

  #climb(file: string): void {
    for (const folder of foldersAbove(file)) {
      if (this.#climbed.has(folder)) return;
      this.#climbed.add(folder);
      // A listing shows when a signpost appears, which saves looking for each that isn't there.
      const listing = this.#folders.get(folder)?.listing;
      if (listing?.includes('package.json') ?? true) this.addSignposts([`${folder}/package.json`]);
      if (!isInstalled(`${folder}/`)) this.#addPackages(`${folder}/node_modules`, Boolean(listing));
    }
  }

  /** Installing or relinking a package changes the folder that holds it, and maybe no file that was read. */
  #addPackages(folder: string, isListed: boolean): void {
    if (isListed && !statOf(folder)) return;
    const scopes = listSources(folder).filter((name) => name.startsWith('@'));
    this.addSignposts([folder, ...scopes.map((scope) => `${folder}/${scope}`)]);
  }

  #list(folder: string): string[] {
    const noted = this.#folders.get(folder) ?? { stamp: stampOf(folder), listing: listSources(folder) };
    this.#folders.set(folder, noted);
    return noted.listing;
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
      if (stamp !== noted.stamp && listSources(folder).join() !== noted.listing.join()) return 'layout';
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
