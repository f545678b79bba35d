// Three versions of the simulation's app. Each later one adds fields, and changes an initial scalar and a default.
import { model } from 'deep';
import { Counter, Text } from 'deep/crdt';
import { editFreely, initialValue, rules } from './random-edits.js';

/** The names of the fields that later versions add inside objects. */
const ADDED = ['added', 'rank', 'marks'];

const first = { initial: () => ({ ...initialValue(), title: 'One' }), model: model(rules) };

const second = {
  initial() {
    const value = { ...initialValue(), title: 'Two', labels: [] };
    value.free.a.added = { a: new Text('new'), b: [1] };
    value.free.keyed[0].rank = 5;
    return value;
  },
  model: model({ ...rules, keys: { ...rules.keys, '/labels': 'id' } }),
  defaults: { '/labels': [], '/tasks/*/rank': 0, '/free/keyed/*/rank': 0, '/tasks/*/marks': [] },
};

const third = {
  ...second,
  initial: () => ({ ...second.initial(), title: 'Three', notes: new Text(), views: new Counter(1) }),
  defaults: { ...second.defaults, '/tasks/*/rank': 1 },
};

export const versions = [first, second, third];

/** Edits something that the second version added, if `value` has it. A new label is noted in `entry`. */
export function editAdded(value, random, token, entry) {
  const { labels, tasks, free } = value;
  const task = tasks[random.below(tasks.length)];
  random.pick([
    () => labels && entry.inserted.push(token) && labels.push({ id: token }),
    () => task?.marks?.push(token),
    () => task && (task.rank = random.below(9)),
    () => free.a?.added && editFreely(free.a.added, random),
    () => (value.title = token),
  ])();
}

/** `value` without the added fields, which a replica fills in and plain data doesn't. */
export function withoutAdded(value) {
  if (Array.isArray(value)) return value.map(withoutAdded);
  if (value instanceof Map) return new Map(Array.from(value, ([key, item]) => [key, withoutAdded(item)]));
  if (value?.constructor !== Object) return value;
  const entries = Object.entries(value).filter(([name]) => !ADDED.includes(name));
  return Object.fromEntries(entries.map(([name, item]) => [name, withoutAdded(item)]));
}
