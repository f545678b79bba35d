import { misfitOf, formatPointer, segmentOf } from '../../../runtime/src/for-crdt.js';
import { keyNamed } from '../content/canonical.js';
import { copyOf } from '../values/from-nodes.js';
import { errorAt, readonlyAt } from '../errors/errors.js';
import type { Child } from '../nodes/child.js';
import { isConvergent, type Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import { pathBelow, pathOf, pathOfEntry } from '../nodes/path.js';
import type { Gate } from '../nodes/transaction.js';
import { describe } from './describe.js';
import { carryIgnored, checkReadonly } from './replacement.js';
import { childOf, type Schema } from '../values/forms.js';
import { hasOneForm, isDeclared, schemaAt } from './schema.js';
import { checkTags, checkWhole } from './tags.js';

/**
 * Refuses the writes that a model doesn't allow. A remote write is judged only by what its node was created with, and
 * never by what has happened since: replicas that saw other deltas first must come to the same verdict.
 */
export class Guard implements Gate {
  /** Until `start`, nodes are described and nothing is refused. */
  #isStrict = false;

  constructor(
    private readonly top: Entry,
    private readonly schema: Schema,
  ) {
    top.owner.form = { rest: schema };
    describe(top.child, schema, false);
  }

  /** Checks the value as it stands, and every write from now on. */
  start(): void {
    checkValue(this.top.child, this.schema, () => '');
    this.#isStrict = true;
  }

  enter(node: Node): void {
    if (!this.#isStrict) return;
    if (node.isReadonly) throw readonlyAt(pathOf(node));
    if (node.schema && !isConvergent(node.kind) && !hasOneForm(node)) {
      throw errorAt('INVALID_VALUE', pathOf(node), 'is no one member of its union, and can only be replaced');
    }
  }

  admit(entry: Entry, child: Child | undefined, isLocal: boolean): void {
    if (isConvergent(entry.owner.kind)) return;
    const schema = schemaAt(entry);
    describe(child, schema, entry.owner.isReadonly);
    if (!this.#isStrict) return;

    const locate = (): string => pathOfEntry(entry);
    if (!schema) {
      if (child === undefined) return;
      throw errorAt('UNKNOWN_PATH', locate(), 'is not in the type');
    }
    if (schema.readonly) throw readonlyAt(locate());
    if (child !== undefined) checkValue(child, schema, locate);
    else if (isDeclared(entry) && misfitOf(undefined, schema))
      throw errorAt('REQUIRED', locate(), 'is required');
    if (entry.owner.kind === 'map' && child !== undefined) {
      checkKey(keyNamed(entry.name), entry.owner.form?.keys, locate);
    }
    checkReadonly(entry, child, isLocal);
    if (!isLocal) carryIgnored(entry.child, child);
  }

  admitMember(set: Node, name: string): void {
    if (!this.#isStrict) return;
    const member = keyNamed(name);
    const segment = segmentOf(member);
    checkKey(member, childOf(set.form, segment), () => pathBelow(set, segment));
  }
}

function checkValue(child: Child | undefined, schema: Schema, locate: () => string): void {
  if (!schema.any || schema.objectsOnly) checkFit(copyOf(child!), schema, locate);
  const trail: string[] = [];
  checkTags(child, schema, trail, () => locate() + formatPointer(trail));
}

/** Checks a Map's key or a Set's member. */
function checkKey(key: unknown, schema: Schema | undefined, locate: () => string): void {
  checkFit(key, schema, locate);
  checkWhole(key, schema, locate);
}

function checkFit(value: unknown, schema: Schema | undefined, locate: () => string): void {
  const misfit = misfitOf(value, schema);
  if (misfit) throw errorAt('INVALID_VALUE', locate(), `doesn't fit its type: ${misfit}`);
}
