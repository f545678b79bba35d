import type { Delta, Replica } from 'deep/crdt';
import type { Board } from '../board.js';

/** Keystrokes this close together are undone as one. */
const BURST_MS = 800;

/** Makes this page's edits, and undoes them without touching what others have done. */
export class Editor {
  readonly #done: Delta[][] = [];
  readonly #undone: Delta[][] = [];
  #burstEnd = 0;

  constructor(
    private readonly replica: Replica<Board>,
    private readonly onChange: () => void,
  ) {}

  get canUndo(): boolean {
    return this.#done.length > 0;
  }

  get canRedo(): boolean {
    return this.#undone.length > 0;
  }

  edit(change: (board: Board) => void, { isTyping = false } = {}): void {
    const delta = this.replica.edit(change);
    if (isTyping && Date.now() < this.#burstEnd) this.#done.at(-1)!.push(delta);
    else this.#done.push([delta]);
    this.#burstEnd = isTyping ? Date.now() + BURST_MS : 0;
    this.#undone.length = 0;
    this.onChange();
  }

  undo(): void {
    this.#reverseLast(this.#done, this.#undone);
  }

  redo(): void {
    this.#reverseLast(this.#undone, this.#done);
  }

  #reverseLast(from: Delta[][], to: Delta[][]): void {
    const step = from.pop();
    if (!step) return;
    const reversed = step.toReversed().map((delta) => this.replica.reverse(delta));
    to.push(reversed);
    this.#burstEnd = 0;
    this.onChange();
  }
}
