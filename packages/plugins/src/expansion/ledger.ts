import { catchUp, type CompileOptions } from '../../../compiler/src/index.js';
import { lastOutcomeOf, outcomeOf, type Outcome } from './outcome.js';

const MIN_PAUSE_MS = 200;
/** A large project is looked at less often, so that watching takes at most one part in this many of a core. */
const WATCH_SHARE = 50;

/**
 * What a host that lives on has been given for each of its modules. Any file of a project can change any type, so
 * the host isn't told to depend on them all: the ledger finds the modules that would now come out differently.
 */
export class Ledger {
  readonly #outcomes = new Map<string, Outcome>();
  readonly #unreported = new Set<string>();
  #timer: NodeJS.Timeout | undefined;

  /** Notes that a module has just been expanded from this text, or has failed to be. */
  record(id: string, file: string, source: string, options: CompileOptions): Outcome | undefined {
    const outcome = lastOutcomeOf(file, source, options) ?? outcomeOf(file, source, options);
    this.#note(id, outcome);
    return outcome;
  }

  /** A host may keep several copies of a module, as for client and server, so expanding one anew mends no other. */
  #note(id: string, outcome: Outcome | undefined): void {
    const old = this.#outcomes.get(id);
    if (!outcome) return this.forget(id);
    if (old?.source === outcome.source && old.fingerprint !== outcome.fingerprint) this.#unreported.add(id);
    this.#outcomes.set(id, outcome);
  }

  /** Drops a module, which the host no longer holds. */
  forget(id: string): void {
    this.#outcomes.delete(id);
  }

  /** What a module comes to, as of the last look at the disk. Unset if it isn't known. */
  fingerprintOf(id: string): string | undefined {
    return this.#outcomes.get(id)?.fingerprint;
  }

  /** What each module comes to, as of the last look at the disk. */
  outcomes(): Outcome[] {
    return [...this.#outcomes.values()];
  }

  /** The files that the modules' types were read from. A host that watches them sees most changes sooner. */
  dependencies(): Set<string> {
    return new Set([...this.#outcomes.values()].flatMap(({ compilation }) => compilation.dependencies));
  }

  /** Looks at the disk, and gives the modules that would now come out differently. It gives each change once. */
  stale(): string[] {
    catchUp();
    for (const [id, outcome] of this.#outcomes) {
      // The host itself notices an edit of the module's own file, and then has no more use for the old text.
      if (!outcome.compilation.holds())
        this.#note(id, outcome.isFileEdited() ? undefined : outcome.renewed());
    }
    const stale = [...this.#unreported];
    this.#unreported.clear();
    return stale;
  }

  /**
   * Calls `onStale` whenever there are such modules. It polls, since a change may lie in a folder that doesn't
   * exist yet, behind a link or on a mount that sends no events. It keeps no program alive.
   */
  watch(onStale: (ids: string[]) => void): void {
    if (this.#timer) return;
    let costs = [0];
    const look = (): void => {
      const startedAt = performance.now();
      const stale = this.stale();
      // A look that met a change, or a busy machine, says little about the next.
      costs = [performance.now() - startedAt, ...costs.slice(0, 4)];
      this.#timer = setTimeout(look, Math.max(MIN_PAUSE_MS, Math.min(...costs) * WATCH_SHARE)).unref();
      if (stale.length > 0) onStale(stale);
    };
    this.#timer = setTimeout(look, MIN_PAUSE_MS).unref();
  }

  /** Stops watching. */
  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
