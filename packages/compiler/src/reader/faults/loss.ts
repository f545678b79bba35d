import type { ShapeId, Tag } from '../../shapes/shape.js';

/** A tag that has no effect on a type, though it seems to be meant for a part of it. */
export interface Loss {
  tag: Tag;
  /** The name of the property that it is written on. */
  name: string;
  /** The type where it is lost, and the ways from there to each property that it may be meant for. */
  id: ShapeId;
  paths: string[];
  cause: string;
}

/** What a search has found, and the files that it read. */
export interface Search {
  losses: Loss[];
  files: string[];
}
