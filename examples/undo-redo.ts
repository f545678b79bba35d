// Undo and redo over immutable state. The history holds patches, and each state shares what didn't change.
import { type Model, type Patch, model, reverse } from 'deep/macro';

/** Generic code can't see a type, so it takes the routines for one as a model. */
class History<T> {
  readonly #done: Patch<T>[] = [];
  readonly #undone: Patch<T>[] = [];

  constructor(
    public state: T,
    private readonly routines: Model<T>,
  ) {}

  commit(next: T): void {
    this.#done.push(this.routines.diff(this.state, next));
    this.#undone.length = 0;
    this.state = next;
  }

  undo(): void {
    this.#step(this.#done, this.#undone);
  }

  redo(): void {
    this.#step(this.#undone, this.#done);
  }

  #step(from: Patch<T>[], to: Patch<T>[]): void {
    const last = from.pop();
    if (!last) return;
    const back = reverse(last);
    this.state = this.routines.patched(this.state, back);
    to.push(back);
  }
}

interface Drawing {
  readonly page: { readonly width: number; readonly height: number };
  readonly shapes: readonly string[];
}

const blank: Drawing = { page: { width: 800, height: 600 }, shapes: [] };
const history = new History(blank, model<Drawing>());
const show = (step: string): void => console.log(`${step}: [${history.state.shapes.join(', ')}]`);

history.commit({ ...history.state, shapes: ['circle'] });
history.commit({ ...history.state, shapes: ['circle', 'square'] });
show('drawn');
history.undo();
show('undo');
history.undo();
show('undo');
history.redo();
show('redo');
console.log('the page was never copied:', history.state.page === blank.page);
