import type { Shape } from '../shapes/shape.js';
import type { Diagnostic } from './compilation.js';

/** What is wrong and how to put it right, before it has a place. */
export interface Fault {
  code: string;
  message: string;
  mend: string;
}

/** Why no routine can be written for a type. */
export type Defect =
  /** A fault that is told at the call, given the call's type and the way from there. */
  | { fault: (type: string, path: string) => Fault }
  /** A fault with a place of its own. */
  | { diagnostic: Diagnostic };

/** What one type is. Its shape refers to other types by `View.refer`. */
export interface Description {
  shape: Shape;
  /** The files that declare it and its members, and any others that the shape rests on. */
  files?: string[];
  /** For an instance of a generic type: what all its instances have in common. */
  generic?: string;
  defect?: Defect;
}
