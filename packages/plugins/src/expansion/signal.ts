import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeOnce } from './cache-files.js';

let folder: string | undefined;
let count = 0;

function signalFolder(): string {
  if (folder) return folder;
  const made = realpathSync(mkdtempSync(join(tmpdir(), 'deep-signals-')));
  process.once('exit', () => rmSync(made, { recursive: true, force: true }));
  return (folder = made);
}

/** The way to start a rebuild in a host that can only be given files to watch. */
export class Signal {
  #path: string | undefined;
  #raised = 0;

  /** The file for the host to watch. It is made when first asked for. */
  get path(): string {
    if (this.#path) return this.#path;
    const path = join(signalFolder(), `${count++}`);
    writeOnce(path, '0');
    return (this.#path = path);
  }

  /** Changes the file. */
  raise(): void {
    writeFileSync(this.path, `${++this.#raised}`);
  }
}
