import type { Branch } from './run-tree.js';

/** Units that one actor inserted in a row. In Fugue's tree, each is the only right child of the one before. */
export class Run<Item = unknown> {
  /** How many units show: all or none. */
  size: number;
  /** How many reasons there are not to show them: deletions in force, and an undone insertion. */
  hidden = 0;
  /** The left children of the first unit, in order of id. */
  left: Run<Item>[] | undefined = undefined;
  /** The right children of the last unit, in order of id. */
  right: Run<Item>[] | undefined = undefined;
  /** The run that was split from the end of this one. */
  rest: Run<Item> | undefined = undefined;
  parent: Branch | undefined = undefined;

  constructor(
    readonly actor: string,
    readonly tick: number,
    /** Empty if compaction dropped the characters. Such a run never shows. */
    public text: string,
    public length: number,
    /** What a list's position stands for. Such a run is one unit long. */
    readonly item: Item | undefined,
  ) {
    this.size = text.length;
  }
}
