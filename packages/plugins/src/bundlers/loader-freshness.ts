import type { CompileOptions } from '../../../compiler/src/index.js';
import { Ledger } from '../expansion/ledger.js';
import { lastOutcomeOf } from '../expansion/outcome.js';
import { Receipts } from '../expansion/receipts.js';
import { Signal } from '../expansion/signal.js';
import { declareLastingly, type LoaderContext } from './loader-context.js';
import { declareToTurbopack } from './turbopack.js';

/** The option by which deep's plugin tells the loader that it checks receipts ahead of each build. */
export interface AuditOptions {
  /** The kind of build whose receipts it checks. */
  audited?: string;
}

const ledger = new Ledger();
const signal = new Signal();

/** Sees to it that the loader runs again for a module that it has just expanded, once that would change anything. */
export function keepFresh(context: LoaderContext, source: string, options: CompileOptions): void {
  const { resourcePath: file, rootContext, mode } = context;
  const outcome = lastOutcomeOf(file, source, options);
  if (!outcome) return;
  if (process.env.TURBOPACK && !context._compiler?.webpack) return declareToTurbopack(context, outcome);

  const { audited } = context.getOptions() as AuditOptions;
  const receipt = audited && Receipts.open(rootContext, audited)?.write(outcome);
  if (receipt) return dependOnOwnFile(context, receipt);

  // With no plugin, nothing of deep's runs for a module that comes out of a cache. So none does.
  const watched = [...outcome.compilation.dependencies];
  if (context._compiler?.watchMode !== false) {
    ledger.record(`${mode} ${file}`, file, source, options);
    ledger.watch(() => signal.raise());
    watched.push(signal.path);
  }
  declareLastingly(context, () => {
    context.cacheable(false);
    for (const path of watched) context.addDependency(path);
  });
}

/** Has a module built again if a file that deep has written for it is deleted. */
export function dependOnOwnFile(context: LoaderContext, file: string): void {
  // The bundler may have noted that it was missing.
  context.fs?.purge?.(file);
  declareLastingly(context, () => context.addDependency(file));
}
