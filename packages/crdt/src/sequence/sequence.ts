import { ensure } from '../../../runtime/src/for-crdt.js';
import { indexAtTick } from '../sorted/search.js';
import { badDelta } from '../errors/errors.js';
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
  readonly #start = new Run<Item>(INITIAL, -1, '', undefined);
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
    return { actor: run.actor, tick: run.tick + run.text.length - 1, side: 'right' };
  }

  /** Inserts units with ids from `tick` on, which follow all that `actor` has here. Gives the run of the last. */
  insert(actor: string, tick: number, text: string, anchor: Anchor, item?: Item): Run<Item> {
    let parent = this.#parentAt(anchor);
    let side = anchor?.side ?? 'right';
    const inserted = ensure(this.#inserted, actor, () => []);

    const continues = side === 'right' && parent.actor === actor && parent.tick + parent.text.length === tick;
    if (continues && !item && !parent.right && !parent.hidden) {
      if (tick + text.length - inserted[inserted.length - 1].tick <= MAX_RUN) {
        parent.text += text;
        this.tree.resize(parent, parent.text.length);
        return parent;
      }
    }

    for (let from = 0, to = 0; from < text.length; from = to, side = 'right') {
      to = from + MAX_RUN;
      if (to < text.length && isSecondHalf(text, to)) to++;
      const run = new Run(actor, tick + from, text.slice(from, to), item);
      this.#adopt(parent, side, run);
      inserted.push(run);
      parent = run;
    }
    return parent;
  }

  /** Takes back the latest `insert` as if it had never been. */
  retract(actor: string, tick: number, anchor: Anchor): void {
    const parent = this.#parentAt(anchor);
    const first = this.#startingAt(actor, tick);
    const side = anchor?.side ?? 'right';
    const siblings = parent[side]!.filter((sibling) => sibling !== first);
    parent[side] = siblings.length ? siblings : undefined;

    const inserted = this.#inserted.get(actor)!;
    const heads = inserted.splice(indexAtTick(inserted, tick - 1) + 1);
    if (parent.rest === first) {
      parent.rest = undefined;
      heads.push(first);
    }
    for (const head of heads) {
      for (let run: Run<Item> | undefined = head; run; run = run.rest) this.tree.remove(run);
    }
  }

  /** Adds (1) or takes away (-1) a reason to hide each of `length` units. Changes nothing if it throws. */
  hide({ actor, tick }: Id, length: number, change: 1 | -1): void {
    const runs: Run<Item>[] = [];
    for (let at = tick, end = tick + length; at < end;) {
      const run = this.#startingAt(actor, at);
      if (at + run.text.length > end) this.#split(run, end - at);
      runs.push(run);
      at += run.text.length;
    }
    for (const run of runs) this.hideRun(run, change);
    // Without this, holding down Backspace would leave a run for each character.
    this.#rejoin(runs[runs.length - 1]);
    const before = this.#find(actor, tick - 1);
    if (before) this.#rejoin(before);
  }

  hideRun(run: Run<Item>, change: 1 | -1): void {
    run.hidden += change;
    this.tree.resize(run, run.hidden ? 0 : run.text.length);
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
    if (length < run.text.length) this.#split(run, length);
    return run;
  }

  #startingAt(actor: string, tick: number): Run<Item> {
    const run = this.#get(actor, tick);
    return run.tick === tick ? run : this.#split(run, tick - run.tick);
  }

  #get(actor: string, tick: number): Run<Item> {
    const run = this.#find(actor, tick);
    if (!run) throw badDelta(`it names the position ${tick} of "${actor}", which doesn't exist`);
    return run;
  }

  #find(actor: string, tick: number): Run<Item> | undefined {
    const inserted = this.#inserted.get(actor);
    const index = inserted ? indexAtTick(inserted, tick) : -1;
    let run = index < 0 ? undefined : inserted![index];
    while (run && tick >= run.tick + run.text.length) run = run.rest;
    return run;
  }

  /** Leaves `length` units in `run`, and gives the run of the others. */
  #split(run: Run<Item>, length: number): Run<Item> {
    if (isSecondHalf(run.text, length)) throw badDelta('it would split a surrogate pair');
    const rest = new Run<Item>(run.actor, run.tick + length, run.text.slice(length), undefined);
    rest.hidden = run.hidden;
    rest.right = run.right;
    rest.rest = run.rest;
    run.text = run.text.slice(0, length);
    run.right = [rest];
    run.rest = rest;
    if (run.hidden) rest.size = 0;
    else this.tree.resize(run, length);
    this.tree.insert(rest, run, 1);
    return rest;
  }

  /** Undoes a split, if nothing tells the two pieces apart any more. */
  #rejoin(run: Run<Item>): void {
    const { rest } = run;
    if (!rest || rest.hidden !== run.hidden || rest.left || run.right!.length > 1) return;
    this.tree.remove(rest);
    run.text += rest.text;
    run.right = rest.right;
    run.rest = rest.rest;
    if (!run.hidden) this.tree.resize(run, run.text.length);
  }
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
