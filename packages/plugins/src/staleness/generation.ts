// Some caches take only one key from a plugin, for all files alike. A generation is such a key: the random name of a
// folder that holds a receipt for every expansion cached under it. Once one of them would come out differently, the
// generation is retired, and its name is never used again.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hash } from '../expansion/outcome.js';
import { Receipts } from '../expansion/receipts.js';
import { notesFolder } from './notes-folder.js';

/** Receipts for a file's earlier texts stay, since those may come back. This many end a generation. */
const MAX_DORMANT = 1000;

/** The file whose presence says that a generation has all its receipts. It is the first to be deleted. */
const SEAL = 'whole';

/** A cache key under which no routine is out of date, and the receipts to which each new expansion must be added. */
export interface Generation {
  key: string;
  receipts: Receipts;
}

/** Finds a generation that still holds, or begins one. Several processes may do so at once. */
export function openGeneration(): Generation {
  const parent = notesFolder(`generations/${hash(process.cwd())}`);
  for (const key of readdirSync(parent).sort()) {
    const receipts = new Receipts(join(parent, key));
    if (holds(receipts)) return { key, receipts };
    retire(receipts.folder);
  }
  const key = randomUUID();
  const receipts = new Receipts(join(parent, key));
  attempt(() => {
    mkdirSync(receipts.folder);
    writeFileSync(join(receipts.folder, SEAL), '');
  });
  return { key, receipts };
}

function holds(receipts: Receipts): boolean {
  const untrue = attempt(() => receipts.audit());
  if (!untrue || untrue.length > MAX_DORMANT) return false;
  return untrue.every((path) => receipts.isDormant(path)) && existsSync(join(receipts.folder, SEAL));
}

function retire(folder: string): void {
  rmSync(join(folder, SEAL), { force: true });
  attempt(() => rmSync(folder, { recursive: true, force: true }));
}

/** Another process may be retiring the folder, or still writing to it. A folder with no seal is never trusted. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!/^(ENOENT|ENOTEMPTY)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
    return undefined;
  }
}
