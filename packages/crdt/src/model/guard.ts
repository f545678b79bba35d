import { misfitOf, formatPointer, segmentOf } from '../../../runtime/src/for-crdt.js';
import { keyNamed } from '../content/canonical.js';
import { copyOf } from '../values/from-nodes.js';
import { errorAt, readonlyAt } from '../errors/errors.js';
import type { Child } from '../nodes/child.js';
import { isConvergent, Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import { pathBelow, pathOf, pathOfEntry } from '../nodes/path.js';
import type { Gate } from '../nodes/transaction.js';
import { describe, describeEntry } from './describe.js';
import { carryIgnored, checkReadonly } from './replacement.js';
import { childOf, type Schema } from '../values/forms.js';
import { hasOneForm, isDeclared, schemaAt } from './schema.js';
import { checkTags, checkWhole } from './tags.js';

const ADDED_FIELD =
  'If this version adds the field, give it a value in `defaults`, or in the `initial` of fromJSON';

/**
 * Refuses the writes that a model doesn't allow. A remote write is judged only by what its node was created with, and
 * never by what has happened since: replicas that saw other deltas first must come to the same verdict.
 */
export class Guard implements Gate {
  /** Until `start`, nodes are described and nothing is refused. */
  #isStrict = false;

  /** The names of the fields that other versions have written and the model doesn't have. */
  readonly #foreignNames = new Set<string>();

  /** With `meetsOtherVersions`, replicas with other models write to the document too. */
  constructor(
    top: Entry,
    schema: Schema,
    private readonly meetsOtherVersions: boolean,
  ) {
    top.owner.form = { rest: schema };
    describeEntry(top);
  }

  /** Checks every write from now on. */
  start(): void {
    this.#isStrict = true;
  }

  enter(node: Node): void {
    if (!this.#isStrict) return;
    if (node.isReadonly) throw readonlyAt(pathOf(node));
    if (node.schema && !isConvergent(node.kind) && !hasOneForm(node) && !node.isUnchecked) {
      throw errorAt('INVALID_VALUE', pathOf(node), 'is no one member of its union, and can only be replaced');
    }
  }

  admit(entry: Entry, child: Child | undefined, isLocal: boolean): void {
    if (isConvergent(entry.owner.kind)) return;
    const schema = schemaAt(entry);
    describe(child, schema, entry.owner.isReadonly);
    if (!this.#isStrict) return;

    const locate = (): string => pathOfEntry(entry);
    if (schema?.readonly) throw readonlyAt(locate());
    if (!isLocal && entry.owner.isUnchecked && !hasOneForm(entry.owner)) return;
    if (!schema) {
      const isInsideForeign = this.meetsOtherVersions && entry.owner.kind !== 'root' && !entry.owner.schema;
      if (child !== undefined && !isInsideForeign) this.#meetUndeclared(entry.name, isLocal, locate);
      return;
    }
    if (child instanceof Node && child.isUnchecked) return;
    if (child !== undefined) this.#checkValue(child, schema, isLocal, locate);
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

  reread(entry: Entry): void {
    describeEntry(entry);
  }

  review(entry: Entry, isLocal = false): void {
    const schema = schemaAt(entry);
    if (entry.child === undefined || !schema || isConvergent(entry.owner.kind)) return;
    // A member of a union can be told only once its holes are covered.
    describe(entry.child, schema, entry.owner.isReadonly);
    if (!this.#isStrict) return;
    this.#checkValue(entry.child, schema, isLocal, () => pathOfEntry(entry));
    if (entry.child instanceof Node && entry.child.writtenAt) checkReadonly(entry, entry.child, false);
  }

  #checkValue(child: Child, schema: Schema, isLocal: boolean, locate: () => string): void {
    if (!schema.any || schema.objectsOnly) checkFit(copyOf(child), schema, locate, this.meetsOtherVersions);
    const trail: string[] = [];
    checkTags(child, schema, {
      trail,
      locate: () => locate() + formatPointer(trail),
      meetUndeclared: this.meetsOtherVersions
        ? (name, isDefault, where) => this.#meetUndeclared(name, isLocal && !isDefault, where)
        : undefined,
    });
  }

  /** Another version may write any field. This one may only copy such a field along. */
  #meetUndeclared(name: string, isLocal: boolean, locate: () => string): void {
    if (this.meetsOtherVersions && !isLocal) this.#foreignNames.add(name);
    else if (!this.#foreignNames.has(name)) throw errorAt('UNKNOWN_PATH', locate(), 'is not in the type');
  }
}

/** Checks a Map's key or a Set's member. */
function checkKey(key: unknown, schema: Schema | undefined, locate: () => string): void {
  checkFit(key, schema, locate);
  checkWhole(key, schema, locate);
}

function checkFit(value: unknown, schema: Schema | undefined, locate: () => string, isLenient = false): void {
  const misfit = misfitOf(value, schema, { isLenient });
  if (!misfit) return;
  const advice = isLenient && misfit.includes(' is required') ? `. ${ADDED_FIELD}` : '';
  throw errorAt('INVALID_VALUE', locate(), `doesn't fit its type: ${misfit}${advice}`);
}
