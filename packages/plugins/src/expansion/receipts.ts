import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { DynamicPolicy } from '../../../compiler/src/index.js';
import { cacheFolder, textOf, writeOnce } from './cache-files.js';
import { Ledger } from './ledger.js';
import { hash, type Outcome } from './outcome.js';

/** All that it takes to expand a module again, and what came of it. */
interface Receipt {
  file: string;
  /** The hash of the file's text. */
  onDisk: string;
  /** The text that was expanded, if that was another. */
  source?: string;
  dynamic?: DynamicPolicy;
  /** The specifier of a shared module, with `ID` for its id. */
  shared?: string;
  fingerprint: string;
}

const ID = '\0';

/**
 * A ledger for a host whose cache outlives the process. Each module gets a file for the host to depend on, its
 * receipt, which is deleted ahead of a build once the module would come out differently.
 */
export class Receipts {
  readonly ledger = new Ledger();

  constructor(readonly folder: string) {}

  /** The receipts of one kind of build of a project. Unset if there is nowhere to keep them. */
  static open(root: string, kind: string): Receipts | undefined {
    const folder = cacheFolder(root, `receipts/${hash(`${root} ${kind}`)}`);
    return folder === undefined ? undefined : new Receipts(folder);
  }

  /** Writes the receipt of a module that has just been expanded, or has failed to be, and gives its path. */
  write(outcome: Outcome): string {
    const { file, source, options } = outcome;
    const receipt: Receipt = {
      file,
      onDisk: hash(outcome.onDisk ?? ''),
      source: source === outcome.onDisk ? undefined : source,
      dynamic: options.dynamic,
      shared: options.shared?.(ID),
      fingerprint: outcome.fingerprint,
    };
    const text = JSON.stringify(receipt);
    const path = join(this.folder, `${hash(text)}.json`);
    writeOnce(path, text);
    return path;
  }

  /** Enters in the ledger the receipts that it lacks, whoever wrote them, and gives those that aren't true. */
  audit(): string[] {
    const names = existsSync(this.folder) ? readdirSync(this.folder) : [];
    const paths = names.filter((name) => name.endsWith('.json')).map((name) => join(this.folder, name));
    return paths.filter((path) => this.ledger.fingerprintOf(path) === undefined && !this.#enter(path));
  }

  /** Whether a receipt is for a text that its file no longer has. */
  isDormant(path: string): boolean {
    const receipt = readReceipt(path);
    return receipt !== undefined && receipt.onDisk !== hash(textOf(receipt.file) ?? '');
  }

  #enter(path: string): boolean {
    const receipt = readReceipt(path);
    const text = (receipt && textOf(receipt.file)) ?? '';
    if (receipt?.onDisk !== hash(text)) return false;
    const { file, source = text, dynamic, shared } = receipt;
    const options = {
      dynamic,
      shared: shared === undefined ? undefined : (id: string) => shared.replace(ID, id),
    };
    this.ledger.record(path, file, source, options);
    if (this.ledger.fingerprintOf(path) === receipt.fingerprint) return true;
    this.ledger.forget(path);
    return false;
  }

  /** Deletes every receipt that is no longer true, with any that are `known` not to be, and gives their paths. */
  revoke(known: string[] = []): string[] {
    // The first audit may enter outcomes from before a change. The second meets those of the files that were edited.
    const revoked = [...new Set([...known, ...this.audit(), ...this.ledger.stale(), ...this.audit()])];
    for (const path of revoked) {
      this.ledger.forget(path);
      rmSync(path, { force: true });
    }
    return revoked;
  }
}

function readReceipt(path: string): Receipt | undefined {
  try {
    return JSON.parse(textOf(path) ?? '');
  } catch {
    return undefined;
  }
}
