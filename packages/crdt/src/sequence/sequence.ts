import { ensure } from '../../../runtime/src/for-crdt.js';
import { indexAtTick } from '../sorted/search.js';
import { badDelta, Missing } from '../errors/errors.js';
import { lengthOf } from '../content/content.js';
import { type Anchor, type Id, INITIAL } from '../log/operation.js';
import { Run } from './run.js';
import { RunTree } from './run-tree.js';
import { isSecondHalf } from '../content/surrogates.js';

/** Bounds the work of splitting a run, and of finding a unit among the pieces that it was split into. */
const MAX_RUN = 256;

/**
 * The Fugue list CRDT (Weidner and Kleppmann, "The Art of the Fugue", 2023), over runs. Each unit is a left or right
 * child of another, siblings are ordered by id, and the document is the tree read in order. That order depends only on
 * the set of units, so it converges whatever anchors a delta names. No run ever ends inside a surrogate pair.
 */
export class Sequence<Item = never> {
  /** The root of Fugue's tree. It is empty, and has only right children. */
  readonly #start = new Run<Item>(INITIAL, -1, '', 0, undefined);
  readonly tree = new RunTree(this.#start);
  /** For each actor, the runs as they were inserted. `rest` leads to their other pieces. */
  readonly #inserted = new Map<string, Run<Item>[]>();

  /** Where to insert so that the new units stand at `index`. */
  anchorAt(index: number): Anchor {
    if (index === 0) return this.anchorAfter(undefined);
    const { run, offset } = this.tree.find(index - 1);
    if (offset === run.size - 1) return this.anchorAfter(run);
    return { actor: run.actor, tick: run.tick + offset + 1, side: 'left' };
  }

  /** Where to insert straight after `run`, or at the start. */
  anchorAfter(run: Run<Item> = this.#start): Anchor {
    if (run.right) {
      const { actor, tick } = this.tree.next(run);
      return { actor, tick, side: 'left' };
    }
    if (run === this.#start) return undefined;
    return { actor: run.actor, tick: run.tick + run.length - 1, side: 'right' };
  }

  /**
   * Inserts units with ids from `tick` on, and gives the run of the last. A number in place of `text` inserts so many
   * dropped units.
   */
  insert(actor: string, tick: number, text: string | number, anchor: Anchor, item?: Item): Run<Item> {
    let parent = this.#parentAt(anchor);
    let side = anchor?.side ?? 'right';
    const inserted = ensure(this.#inserted, actor, () => []);
    const length = lengthOf(text);
    // Only an undo that brings back dropped insertions adds any but the latest.
    let at = indexAtTick(inserted, tick);

    const continues = side === 'right' && parent.actor === actor && parent.tick + parent.length === tick;
    if (continues && !item && !parent.right && parent.size && typeof text === 'string') {
      if (tick + length - inserted[at].tick <= MAX_RUN) {
        parent.text += text;
        this.tree.resize(parent, (parent.length += length));
        return parent;
      }
    }

    for (let from = 0, to = 0; from < length; from = to, side = 'right') {
      to = typeof text === 'string' ? endOfRun(text, from) : length;
      const run = new Run(
        actor,
        tick + from,
        typeof text === 'string' ? text.slice(from, to) : '',
        to - from,
        item,
      );
      this.#adopt(parent, side, run);
      if (++at === inserted.length) inserted.push(run);
      else inserted.splice(at, 0, run);
      parent = run;
    }
    return parent;
  }

  /** Takes back the latest `insert` as if it had never been. */
  retract(actor: string, tick: number, length: number, anchor: Anchor): void {
    const parent = this.#parentAt(anchor);
    const first = this.#startingAt(actor, tick);
    const side = anchor?.side ?? 'right';
    const siblings = parent[side]!.filter((sibling) => sibling !== first);
    parent[side] = siblings.length ? siblings : undefined;

    const inserted = this.#inserted.get(actor)!;
    const from = indexAtTick(inserted, tick - 1) + 1;
    const heads = inserted.splice(from, indexAtTick(inserted, tick + length - 1) + 1 - from);
    if (parent.rest === first) {
      parent.rest = undefined;
      heads.push(first);
    }
    for (const head of heads) {
      for (let run: Run<Item> | undefined = head; run; run = run.rest) this.tree.remove(run);
    }
  }

  /**
   * Adds (1) or takes away (-1) a reason to hide each of `length` units, and tells whether that exposed a dropped one.
   * Changes nothing if it throws.
   */
  hide({ actor, tick }: Id, length: number, change: 1 | -1): boolean {
    const runs = this.#cut(actor, tick, length);
    for (const run of runs) this.hideRun(run, change);
    const exposesHole = change < 0 && runs.some(isExposedHole);
    // Without this, holding down Backspace would leave a run for each character.
    this.#rejoin(runs[runs.length - 1]);
    const before = this.#find(actor, tick - 1);
    if (before) this.#rejoin(before);
    return exposesHole;
  }

  /** The characters that have ids from `tick` on, with a number for each stretch of dropped ones. */
  read(actor: string, tick: number, length: number): (string | number)[] {
    const stretches: (string | number)[] = [];
    for (let at = tick, end = tick + length; at < end;) {
      const run = this.#get(actor, at);
      const to = Math.min(end, run.tick + run.length);
      stretches.push(run.text.slice(at - run.tick, to - run.tick) || to - at);
      at = to;
    }
    return stretches;
  }

  /** Gives units that exist their characters, or with a number drops them again. */
  refill(actor: string, tick: number, text: string | number): void {
    for (let from = 0, to = 0; from < lengthOf(text); from = to) {
      to = typeof text === 'string' ? endOfRun(text, from) : text;
      for (const run of this.#cut(actor, tick + from, to - from)) {
        const start = run.tick - tick;
        if (typeof text === 'string' && isSecondHalf(text, start))
          throw badDelta('it would split a surrogate pair');
        run.text = typeof text === 'string' ? text.slice(start, start + run.length) : '';
        this.hideRun(run, 0);
      }
    }
  }

  /** How many units show before the unit `id`, whether or not that shows. `undefined` if there is no such unit. */
  indexOf({ actor, tick }: Id): number | undefined {
    const run = this.#find(actor, tick);
    return run && this.tree.indexOf(run) + (run.size ? tick - run.tick : 0);
  }

  /** Whether a dropped unit would show if it had its character. */
  hasExposedHole(): boolean {
    for (const heads of this.#inserted.values()) {
      for (const head of heads) {
        for (let run: Run<Item> | undefined = head; run; run = run.rest) if (isExposedHole(run)) return true;
      }
    }
    return false;
  }

  hideRun(run: Run<Item>, change: 1 | 0 | -1): void {
    run.hidden += change;
    this.tree.resize(run, run.hidden ? 0 : run.text.length);
  }

  /** The runs of `length` units with consecutive ids, cut to fit. */
  #cut(actor: string, tick: number, length: number): Run<Item>[] {
    const runs: Run<Item>[] = [];
    for (let at = tick, end = tick + length; at < end;) {
      const run = this.#startingAt(actor, at);
      if (at + run.length > end) this.#split(run, end - at);
      runs.push(run);
      at += run.length;
    }
    return runs;
  }

  #adopt(parent: Run<Item>, side: 'left' | 'right', run: Run<Item>): void {
    const siblings = parent[side];
    const at = siblings ? siblings.findIndex((sibling) => comesBefore(run, sibling)) : -1;
    if (at >= 0) this.tree.insert(run, firstBelow(siblings![at]), 0);
    else if (side === 'left') this.tree.insert(run, parent, 0);
    else this.tree.insert(run, lastBelow(parent), 1);

    if (siblings) siblings.splice(at < 0 ? siblings.length : at, 0, run);
    else parent[side] = [run];
  }

  /** The run that an insertion at `anchor` becomes a child of, cut so that the anchor is at its edge. */
  #parentAt(anchor: Anchor): Run<Item> {
    if (!anchor) return this.#start;
    if (anchor.side === 'left') return this.#startingAt(anchor.actor, anchor.tick);
    const run = this.#get(anchor.actor, anchor.tick);
    const length = anchor.tick - run.tick + 1;
    if (length < run.length) this.#split(run, length);
    return run;
  }

  #startingAt(actor: string, tick: number): Run<Item> {
    const run = this.#get(actor, tick);
    return run.tick === tick ? run : this.#split(run, tick - run.tick);
  }

  #get(actor: string, tick: number): Run<Item> {
    const run = this.#find(actor, tick);
    if (!run) throw new Missing('the position', { actor, tick });
    return run;
  }

  #find(actor: string, tick: number): Run<Item> | undefined {
    const inserted = this.#inserted.get(actor);
    const index = inserted ? indexAtTick(inserted, tick) : -1;
    let run = index < 0 ? undefined : inserted![index];
    while (run && tick >= run.tick + run.length) run = run.rest;
    return run;
  }

  /** Leaves `length` units in `run`, and gives the run of the others. */
  #split(run: Run<Item>, length: number): Run<Item> {
    if (isSecondHalf(run.text, length)) throw badDelta('it would split a surrogate pair');
    const rest = new Run<Item>(
      run.actor,
      run.tick + length,
      run.text.slice(length),
      run.length - length,
      undefined,
    );
    rest.hidden = run.hidden;
    rest.right = run.right;
    rest.rest = run.rest;
    run.text = run.text.slice(0, length);
    run.right = [rest];
    if (!run.text && run.length > MAX_RUN) {
      // Dropped units come in runs of any length, whose pieces would make too long a chain.
      const inserted = this.#inserted.get(run.actor)!;
      inserted.splice(indexAtTick(inserted, run.tick) + 1, 0, rest);
    } else run.rest = rest;
    run.length = length;
    if (run.hidden || !run.text) rest.size = 0;
    else this.tree.resize(run, length);
    this.tree.insert(rest, run, 1);
    return rest;
  }

  /** Undoes a split, if nothing tells the two pieces apart any more. */
  #rejoin(run: Run<Item>): void {
    const { rest } = run;
    if (!rest || rest.hidden !== run.hidden || rest.left || run.right!.length > 1) return;
    if (!rest.text !== !run.text) return;
    this.tree.remove(rest);
    run.text += rest.text;
    run.length += rest.length;
    run.right = rest.right;
    run.rest = rest.rest;
    if (!run.hidden) this.tree.resize(run, run.text.length);
  }
}

/** Where the run that starts at `from` ends, when `text` is cut into runs. */
function endOfRun(text: string, from: number): number {
  const end = from + MAX_RUN;
  return end >= text.length ? text.length : isSecondHalf(text, end) ? end + 1 : end;
}

function isExposedHole({ text, hidden }: Run): boolean {
  return !text && !hidden;
}

function comesBefore(a: Id, b: Id): boolean {
  return a.actor === b.actor ? a.tick < b.tick : a.actor < b.actor;
}

function firstBelow<Item>(run: Run<Item>): Run<Item> {
  while (run.left) run = run.left[0];
  return run;
}

function lastBelow<Item>(run: Run<Item>): Run<Item> {
  while (run.right) run = run.right[run.right.length - 1];
  return run;
}
