import type { Description } from '../../contract/description.js';

export type { Description };

/** The description of a type that only the value can tell about. */
export function dynamic(reason: string): Description {
  return { shape: { kind: 'dynamic', reason } };
}

/** The description of a type that allows every object, and nothing else. */
export function anyObject(text: string): Description {
  return { shape: { kind: 'dynamic', reason: `the type ${text}`, objectsOnly: true } };
}
