// `Headers` and `FormData`, which are handled as a Map from each name to its value, or to the list of its values.
import { quote, refuse } from '../apply/failures.js';
import type { Container, Place } from '../apply/place.js';
import type { Run } from '../apply/run.js';
import { childOf, type Form, type Kind } from '../schema/schema.js';
import { ensure } from '../values/graph.js';
import { tagOf } from '../values/tag.js';
import { diffMaps, sameMaps } from './map.js';

/** What the two classes have in common. */
interface Bag extends Iterable<[string, unknown]> {
  append(name: string, value: unknown): void;
  delete(name: string): void;
  set(name: string, value: unknown): void;
}

type BagName = 'Headers' | 'FormData';

/** The kind of `Headers` or of `FormData`. */
export function bagKind(name: BagName): Kind<Bag> {
  const create = (entries: Iterable<[string, unknown]>): Bag => {
    const bag = new globalThis[name]() as unknown as Bag;
    for (const [key, value] of entries) bag.append(key, value);
    return bag;
  };
  // A list is made anew for each look, so no path may lead into it.
  const asMaps = (form: Form): Form => ({ ...form, rest: { ...form.rest, atomic: true } });
  return {
    name,
    is: (value) => tagOf(value) === name,
    // Whatever properties they have belong to the host, which may keep the entries there.
    isLookalike: () => true,
    same: (a, b, form, depth) => sameMaps(entriesOf(a), entriesOf(b), form, depth),
    create: () => create([]),
    fill(copy, bag, form, _depth, how) {
      for (const [key, value] of bag)
        if (how.keepsIgnored || !childOf(form, key)?.ignore) copy.append(key, value);
    },
    diff: (a, b, ops, at, form, depth) => diffMaps(entriesOf(a), entriesOf(b), ops, at, asMaps(form), depth),
    container: bagContainer(create),
  };
}

function entriesOf(bag: Bag): Map<string, unknown> {
  const lists = new Map<string, unknown[]>();
  for (const [name, value] of bag) ensure(lists, name, () => []).push(value);
  return new Map([...lists].map(([name, list]) => [name, list.length > 1 ? Object.freeze(list) : list[0]]));
}

function bagContainer(create: (bag: Bag) => Bag): Container {
  return {
    find(_run, place, { name }) {
      const key = tagOf(place.object) === 'Headers' ? name.toLowerCase() : name;
      place.slot = key;
      place.schema = childOf(place.form, key);
      place.value = entriesOf(place.object as Bag).get(key);
      place.exists = place.value !== undefined;
    },
    write(run, place, value) {
      const isValid = (item: unknown): boolean =>
        typeof item === 'string' || (tagOf(item) === 'File' && tagOf(place.object) === 'FormData');
      if (![value].flat().every(isValid)) refuse('INVALID_VALUE', 'it must be a string or a list of strings');
      change(run, place, value);
    },
    remove: (run, place) => change(run, place, undefined),
    copy: (bag) => create(bag as Bag),
    counterparts(before, after) {
      const [old, next] = [before, after ?? []].map((bag) => entriesOf(bag as Bag));
      return [...new Set([...old.keys(), ...next.keys()])].map((name) => [
        name,
        old.get(name),
        next.get(name),
        () => store(after as Bag, name, old.get(name)),
      ]);
    },
  };
}

function change({ undos }: Run, { object, slot, value: old }: Place, value: unknown): void {
  const [bag, name] = [object as Bag, slot as string];
  try {
    // A trial finds a bad name or value before any of a list is written.
    store(new globalThis[tagOf(bag) as BagName]() as unknown as Bag, name, value);
    store(bag, name, value);
  } catch (error) {
    refuse('NOT_WRITABLE', `the ${tagOf(bag)} won't take it: ${quote((error as Error).message)}`);
  }
  undos.push(() => store(bag, name, old));
}

function store(bag: Bag, name: string, value: unknown): void {
  const [first, ...others] = [value].flat();
  if (first === undefined) bag.delete(name);
  else bag.set(name, first);
  for (const other of others) bag.append(name, other);
}
