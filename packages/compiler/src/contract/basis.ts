/** Everything on disk that could change a result. The paths are absolute. */
export interface Inputs {
  /** The files that were read, but for TypeScript's own `lib` files. */
  files: string[];
  /** The folders that were listed, in which any entry that comes or goes may matter. Subfolders are named too. */
  folders: string[];
  /** The paths outside those folders that were looked for in vain. */
  missing: string[];
}

/** What a result rests on, by which a host learns whether it may keep the result. */
export interface Basis {
  inputs(): Inputs;
  /** Looks at the disk, and says whether the result is sure to be the same still. If not, it may or may not be. */
  isCurrent(): boolean;
  /** The same, but by what was last seen of the disk. To check many results, call `catchUp` and then this. */
  holds(): boolean;
}

/** The basis of a result that rests on nothing but the text that was given. */
export const TEXT_ALONE: Basis = {
  inputs: () => ({ files: [], folders: [], missing: [] }),
  isCurrent: () => true,
  holds: () => true,
};
