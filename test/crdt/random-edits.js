// Random changes that work alike on a draft and on plain data, given equal choices.
import { clone } from 'deep';
import { Counter, LWW, LWWMap, ORSet, Text } from 'deep/crdt';

export const rules = {
  keys: { '/tasks': 'id', '/free/keyed': 'id', '/free/keyed/*/parts': 'id' },
  atomic: ['/free/whole'],
};

/** `log`, `tasks`, `notes` and `hits` are never replaced, so what they must hold in the end is known. */
export function initialValue() {
  return {
    log: [],
    tasks: [],
    notes: new Text(),
    hits: new Counter(),
    free: {
      keyed: [
        { id: 1, parts: [{ id: 1 }] },
        { id: 2, a: new Text('two') },
      ],
      whole: { x: 1 },
      a: { b: [1, [2, 3], { c: new Text('a😀b') }], c: new Map([[1, { a: 1 }]]) },
      b: [new Counter(2), new ORSet(['a']), new LWW(1), new LWWMap([['a', 1]]), new Set([1])],
    },
  };
}

const NAMES = ['a', 'b', 'c', 'a/~', '7'];
const KEYS = ['a', 1, 2, { x: 1 }];

function randomValue(random, depth = 0) {
  const child = () => randomValue(random, depth + 1);
  const leaves = [
    () => random.below(3),
    () => random.pick(NAMES),
    () => null,
    () => new Date(random.below(3)),
  ];
  const branches = [
    () => [child(), child()],
    () => ({ [random.pick(NAMES)]: child(), b: child() }),
    () => new Map([[random.pick(['a', 1]), child()]]),
    () => new Set([random.below(3)]),
    () => new Text('hi😀'),
    () => new Counter(random.below(3)),
    () => new ORSet([random.pick(KEYS)]),
    () => new LWW({ n: random.below(3) }),
    () => new LWWMap([[random.pick(KEYS), 1]]),
  ];
  return random.pick(depth > 1 || random.chance(0.4) ? leaves : branches)();
}

/** Changes something at a random depth of `target`. */
export function editFreely(target, random) {
  if (target instanceof Text) return editText(target, random);
  if (target instanceof Counter) return target.increment(random.below(7) - 3);
  if (target instanceof LWW) return target.set([random.below(9)]);
  if (target instanceof ORSet) return target[random.pick(['add', 'delete'])](random.pick(KEYS));
  if (target instanceof Set) return target[random.pick(['add', 'delete'])](random.below(3));
  if (target instanceof LWWMap)
    return target[random.pick(['set', 'delete'])](random.pick(KEYS), random.below(9));
  if (target instanceof Date) return target.setTime(random.below(9));
  if (target instanceof Map) return editMap(target, random);
  return Array.isArray(target) ? editArray(target, random) : editObject(target, random);
}

const isObject = (value) => typeof value === 'object' && value !== null;

function editText(text, random) {
  const index = random.below(text.length + 1);
  if (random.chance(0.6)) text.insert(index, random.pick(['x', 'yz', '😀', 'w'.repeat(300)]));
  else text.delete(index, random.below(Math.min(4, text.length - index) + 1));
}

function editMap(map, random) {
  const key = random.pick(['a', 1]);
  if (isObject(map.get(key)) && random.chance(0.6)) editFreely(map.get(key), random);
  else if (random.chance(0.3)) map.delete(key);
  else map.set(key, randomValue(random));
}

function editObject(object, random) {
  const keyed = ['keyed', 'parts'].find((name) => name in object);
  if (keyed && random.chance(0.35)) return editKeyed(object, keyed, random);
  if ('whole' in object && random.chance(0.1)) return (object.whole.x = random.below(9));
  const name = random.pick(random.chance(0.7) ? ['a', 'b'] : NAMES);
  const child = object[name];
  if (Array.isArray(child) && random.chance(0.2)) {
    const kept = child.filter(() => random.chance(0.8));
    object[name] = random.chance(0.5) ? [...kept, randomValue(random)] : random.shuffled(kept);
  } else if (isObject(child) && random.chance(0.85)) editFreely(child, random);
  else if (random.chance(0.25)) delete object[name];
  else object[name] = randomValue(random);
}

function editArray(array, random) {
  const index = random.below(array.length + 1);
  if (index === array.length) return array[random.pick(['push', 'unshift'])](randomValue(random));
  if (isObject(array[index]) && random.chance(0.6)) return editFreely(array[index], random);
  random.pick([
    () => (array[index] = randomValue(random)),
    () => array.splice(index, random.below(3), randomValue(random)),
    () => array.push(clone(array[index])),
    () => array[random.pick(['pop', 'shift'])](),
    () => (array.length = index + 1),
    () => reorder(array, random),
  ])();
}

function editKeyed(owner, name, random) {
  const array = owner[name];
  const id = random.below(5);
  const index = array.findIndex((element) => element.id === id);
  if (index < 0) {
    if (array.length && random.chance(0.2)) array[0].id = id;
    else array.splice(random.below(array.length + 1), 0, { id, a: randomValue(random) });
    return;
  }
  random.pick([
    () => editObject(array[index], random),
    () => editObject(array[index], random),
    () => array.splice(index, 1),
    () =>
      (owner[name] = array.map((element) =>
        element.id === id ? { ...element, c: random.below(9) } : element,
      )),
    () => reorder(array, random),
  ])();
}

function reorder(array, random) {
  const [i, j] = [random.below(array.length), random.below(array.length)];
  random.pick([
    () => array.reverse(),
    () => array.splice(j, 0, ...array.splice(i, 1)),
    () => ([array[i], array[j]] = [array[j], array[i]]),
  ])();
}

/** Inserts, deletes, moves or counts, and notes it in `entry`. `token` is a character that was never used before. */
export function editLedger(value, random, token, entry) {
  const { log, tasks, notes, hits } = value;
  const remove = (length, take) => length && entry.deleted.push(take(random.below(length)));
  const insert = (length, put) => {
    put(random.below(length + 1));
    entry.inserted.push(token);
  };
  random.pick([
    () => insert(log.length, (index) => log.splice(index, 0, token)),
    () => insert(tasks.length, (index) => tasks.splice(index, 0, { id: token })),
    () => insert(notes.length, (index) => notes.insert(index, token)),
    () => insert(0, () => notes.insert(notes.length, token)),
    // An assigned array with one element less and one more may be an overwrite, and no insertion.
    () => entry.deleted.length || insert(0, () => (entry.assigned = value.log = [...log, token])),
    () => entry.assigned || remove(log.length, (index) => log.splice(index, 1)[0]),
    () => remove(tasks.length, (index) => tasks.splice(index, 1)[0].id),
    () =>
      remove(notes.length, (index) => {
        const character = notes.toString()[index];
        notes.delete(index, 1);
        return character;
      }),
    () => tasks.length && reorder(tasks, random),
    () => log.reverse(),
    () => {
      const amount = random.below(21) - 10;
      hits.increment(amount);
      entry.count += amount;
    },
  ])();
}
