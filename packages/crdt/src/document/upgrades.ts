import { parsePointer } from '../../../runtime/src/for-crdt.js';
import {
  type Content,
  type ContentRecord,
  countNodes,
  hasHoles,
  isRecord,
  recordIn,
} from '../content/content.js';
import { badDelta } from '../errors/errors.js';
import { INITIAL, type SeedOp } from '../log/operation.js';
import type { FieldsNode } from '../nodes/fields-node.js';
import type { Node } from '../nodes/node.js';
import type { Entry } from '../nodes/parent-node.js';
import { fieldsTo } from '../nodes/path.js';
import { seedsOf, SeedWall, timeGiven } from '../nodes/register.js';
import { Clock, type Timestamp } from '../time/clock.js';
import { Numbering } from './numbering.js';
import type { OpenTransaction } from './open-transaction.js';
import { plantSeed } from './plant.js';

/** A field that a version gives to an object. The node of `time` is the actor of that version's seed. */
interface Offer {
  readonly name: string;
  readonly content: Content;
  readonly place: number;
  readonly time: Timestamp;
}

interface Default extends Offer {
  /** The way to the objects that get it. `*` is any one segment, and `**` any number of them. */
  readonly pattern: readonly string[];
}

interface Initial {
  readonly content: Content;
  /** How many fields only fields lead to. The version with more is taken for the later. */
  readonly fields: number;
  readonly time: Timestamp;
}

/** The initial values and defaults of all the versions of an app that a document with an `id` has met. */
export class Upgrades {
  /** The actors of this program's own. */
  readonly own = new Set<string>();
  readonly initials = new Map<string, Initial>();
  readonly numbering: Numbering;
  #defaults: readonly Default[] = [];

  constructor(top: Entry) {
    this.numbering = new Numbering(top);
  }

  /** The actors of all the initial values and defaults. */
  get seeds(): string[] {
    return [...this.initials.keys(), ...this.#defaults.map(({ time }) => time.node)];
  }

  /** Whether a version other than this program's has been met. */
  get hasStrangers(): boolean {
    return this.seeds.some((actor) => !this.own.has(actor));
  }

  apply(op: SeedOp, transaction: OpenTransaction): void {
    const { actor, document } = transaction;
    if (op.kind === 'initial') {
      const initial = initialOf(actor, op.content);
      this.initials.set(actor, initial);
      this.numbering.forget();
      transaction.onRollback(() => this.initials.delete(actor));
      plantSeed(document.top, op.content, 0, initial.time, transaction);
    } else {
      const before = this.#defaults;
      this.#defaults = [...before, ...defaultsIn(op.content, actor)];
      transaction.onRollback(() => (this.#defaults = before));
    }
    this.complete(document.nodes(), transaction);
  }

  /** Gives each object among `nodes` the fields that some version has for it, and that its author didn't know of. */
  complete(nodes: readonly Node[], transaction: OpenTransaction): void {
    for (const node of nodes) {
      if (node.kind !== 'object') continue;
      const object = node as FieldsNode;
      for (const { name, content, place, time } of [
        ...this.#defaultsFor(object),
        ...this.#fallbacksFor(object),
      ]) {
        if (object.records!.every((record) => Object.hasOwn(record, name))) continue;
        const entry = object.entryFor(name, transaction);
        const isPlanted = seedsOf(entry.values).some(
          (seed) => seed.tick === place && !Clock.compare(timeGiven(seed), time),
        );
        if (!isPlanted) plantSeed(entry, content, place, time, transaction);
      }
    }
  }

  /** See `SetOp.knows`. */
  knowledgeFor(owner: Node, content: Content | undefined): string[] | undefined {
    if (!isRecord(content) || !fieldsTo(owner)) return undefined;
    return [...this.own].filter((actor) => this.initials.has(actor));
  }

  /** Whether only other versions have the field `name` of `object`. */
  isForeign(object: FieldsNode, name: string): boolean {
    const sources = [
      ...seedsOf(object.entries.get(name)?.values ?? []).map(({ time }) => time.node),
      ...this.#defaultsFor(object).flatMap((offer) => (offer.name === name ? offer.time.node : [])),
      ...this.#twinsOf(object).flatMap(([actor, record]) => (Object.hasOwn(record, name) ? actor : [])),
    ].filter((actor) => actor !== INITIAL);
    return sources.length > 0 && !sources.some((actor) => this.own.has(actor));
  }

  #defaultsFor(object: FieldsNode): Default[] {
    if (!this.#defaults.length) return [];
    const path = segmentsTo(object);
    return this.#defaults.filter(
      ({ pattern, name }) => name !== object.home!.owner.by && matches(pattern, path),
    );
  }

  /** An object that an older version wrote over one of the initial value lacks the fields that later ones have there. */
  #fallbacksFor(object: FieldsNode): Offer[] {
    const { knows } = object;
    const twins = knows ? this.#twinsOf(object) : [];
    const isKnown = (name: string): boolean =>
      twins.some(([actor, record]) => knows!.includes(actor) && Object.hasOwn(record, name));
    return twins.flatMap(([actor, record]) => {
      const initial = this.initials.get(actor)!;
      const isEarlier = (known: string): boolean => initial.fields < (this.initials.get(known)?.fields ?? 0);
      if (knows!.includes(actor) || knows!.some(isEarlier)) return [];
      const time = { ...initial.time, wall: SeedWall.fallback };
      const offers = Object.entries(record).map(([name, content], place) => ({ name, content, place, time }));
      return offers.filter(({ name, content }) => !isKnown(name) && !hasHoles(content));
    });
  }

  /** What each initial value has in the place of `object`, if only fields lead there. */
  #twinsOf(object: Node): [actor: string, record: ContentRecord][] {
    const names = fieldsTo(object);
    return (names ? [...this.initials] : []).flatMap(([actor, initial]) => {
      let twin = recordIn(initial.content);
      for (const name of names!) twin = twin && Object.hasOwn(twin, name) ? recordIn(twin[name]) : undefined;
      return twin ? [[actor, twin] as [string, ContentRecord]] : [];
    });
  }
}

/** Where initial values disagree, the one with more fields prevails, and then the one with more nodes. */
function initialOf(actor: string, content: Content): Initial {
  const fields = countFields(content);
  const counter = fields * 2 ** 20 + Math.min(countNodes(content), 2 ** 20 - 1);
  return { content, fields, time: { wall: SeedWall.initial, counter, node: actor } };
}

function countFields(content: Content | undefined): number {
  return Object.values(recordIn(content) ?? {}).reduce<number>(
    (count, field) => count + 1 + countFields(field),
    0,
  );
}

function defaultsIn(contents: ContentRecord, actor: string): Default[] {
  return Object.keys(contents)
    .sort()
    .map((pointer, place) => {
      if (!isDefaultPath(pointer)) throw badDelta(`it has a default for ${JSON.stringify(pointer)}`);
      const segments = parsePointer(pointer);
      const time = { wall: SeedWall.default, counter: segments.length, node: actor };
      return {
        pattern: segments.slice(0, -1),
        name: segments.at(-1)!,
        content: contents[pointer],
        place,
        time,
      };
    });
}

/** Whether `pointer` is a JSON Pointer that ends in the name of a field. */
export function isDefaultPath(pointer: string): boolean {
  return pointer[0] === '/' && !/~(?![01])|\/(\*\*?|__proto__)$/.test(pointer);
}

/** An array's element moves, so only `*` stands for it. */
function segmentsTo(node: Node): string[] {
  const segments: string[] = [];
  for (let entry = node.home!; entry.owner.home; entry = entry.owner.home)
    segments.unshift(entry.owner.kind === 'list' ? '*' : entry.owner.segmentOf(entry));
  return segments;
}

function matches(pattern: readonly string[], path: readonly string[]): boolean {
  /** For each length, whether the pattern so far matches that much of the path. */
  let reached = [true, ...path.map(() => false)];
  for (const segment of pattern) {
    const first = reached.indexOf(true);
    if (first < 0) return false;
    reached = reached.map((_, length, before) =>
      segment === '**'
        ? length >= first
        : length > 0 && before[length - 1] && (segment === '*' || segment === path[length - 1]),
    );
  }
  return reached[path.length];
}
