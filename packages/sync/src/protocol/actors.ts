// An actor is one run of one replica. It is `nodeId@digest` if a key proves it, and `nodeId#random` if it is from
// before there were keys. Any other is no one's: it holds the initial value or the defaults of one version of an
// application, and a replica refuses it for anything else.

const RUN = /^(.*)([@#])[^@#]*$/s;

export function nodeIdOf(actor: string): string | undefined {
  return RUN.exec(actor)?.[1];
}

/** Whether the replica `nodeId` may send the edits of `actor`. */
export function mayBeSentBy(actor: string, nodeId: string, hasKey: boolean): boolean {
  if (hasKey) return true;
  const run = RUN.exec(actor);
  return !run || (run[2] === '#' && run[1] === nodeId);
}
