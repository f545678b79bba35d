// Type tests: this file must compile, so every line under @ts-expect-error must fail to.
import {
  add,
  and,
  apply,
  asStrict,
  at,
  contains,
  copy,
  diff,
  edit,
  endsWith,
  eq,
  exists,
  field,
  fromJSONPatch,
} from 'deep';
import {
  gt,
  isType,
  key,
  le,
  log,
  matches,
  merge,
  move,
  not,
  oneOf,
  parseCondition,
  parsePatch,
  patched,
} from 'deep';
import { remove, reverse, set, startsWith, test, valueAt, withGuard, type Patch, type Path } from 'deep';
import { decodePatch, encodePatch } from 'deep/binary';

interface User {
  name: string;
  nick?: string;
  age: number;
  level: 1 | 2 | 3;
  role: 'user' | 'admin';
  created: Date;
  tags: readonly string[];
  scores: Record<string, number>;
  places: Map<{ x: number }, string>;
  seen: Set<number>;
  address?: { city: string };
}
interface Pet {
  name: string;
}

declare const user: User;
declare const pet: Pet;
const name = field((u: User) => u.name);
const nick = field((u: User) => u.nick);
const age = field((u: User) => u.age);
const level = field((u: User) => u.level);
const role = field((u: User) => u.role);
const created = field((u: User) => u.created);
const tags = field((u: User) => u.tags);
const scores = field((u: User) => u.scores);
const places = field((u: User) => u.places);
const seen = field((u: User) => u.seen);
const address = field((u: User) => u.address);
const petName: Path<Pet, string> = field((p) => p.name);

const patch: Patch<User> = edit(user)
  .with(
    set(
      field((u) => u.age),
      31,
    ),
    set(role, 'admin', 'user').if(gt(age, 17)).unless(exists(nick)),
  )
  .with(
    add(at(tags, '-'), 'x'),
    add(key(scores, 'a'), 1),
    add(key(places, { x: 1 }), 'here'),
    remove(key(seen, 1)),
  )
  .with(
    copy(name, nick),
    move(nick, name),
    copy(role, name),
    test(age, 31),
    log('done'),
    ...diff(user, user).ops,
  )
  .guard(and(oneOf(role, ['user']), not(eq(nick, valueAt(name))), le(level, 10), gt(created, new Date())))
  .guard(and(contains(tags, 'x'), contains(seen, 1), contains(name, valueAt(nick)), matches(nick, /a/i)))
  .guard(parseCondition('age > 1'))
  .build();
const petPatch = edit<Pet>().with(set(petName, 'Rex')).build();

apply(user, reverse(asStrict(withGuard(patch, isType(nick, 'string')))));
apply(user, merge([patch, patch], { base: user, resolve: () => 'earlier' }).patch);
apply(user, fromJSONPatch('[]'));
apply(user, parsePatch('{}'));
apply(user, decodePatch(encodePatch(patch)));

// Wrong values
// @ts-expect-error
set(age, '31');
// @ts-expect-error
set(age, 31, '30');
// @ts-expect-error
set(role, 'root');
// @ts-expect-error
set(name, undefined);
// @ts-expect-error
set(address, { city: 'Oslo', zip: 1 });
// @ts-expect-error
add(at(tags, 0), 1);
// @ts-expect-error
add(key(scores, 'a'), 'one');
// @ts-expect-error
remove(age, 'old');
// @ts-expect-error
test(age, null);
// @ts-expect-error
copy(age, name);
// @ts-expect-error
move(name, role);

// Wrong conditions
// @ts-expect-error
eq(age, '30');
// @ts-expect-error
eq(age, valueAt(name));
// @ts-expect-error
eq(name, valueAt(petName));
// @ts-expect-error
gt(tags, 1);
// @ts-expect-error
gt(created, 0);
// @ts-expect-error
oneOf(role, ['root']);
// @ts-expect-error
contains(tags, 1);
// @ts-expect-error
startsWith(age, '3');
// @ts-expect-error
endsWith(name, 3);
// @ts-expect-error
matches(age, '3');
// @ts-expect-error
isType(age, 'integer');

// Wrong paths
// @ts-expect-error
field((u: User) => u.missing);
// @ts-expect-error
set('/age', 31);
// @ts-expect-error
at(name, 0);
// @ts-expect-error
key(places, 'x');
// @ts-expect-error
key(age, 'x');

// Another type's path, condition or patch, even where a User would do for a Pet
// @ts-expect-error
edit<User>().with(set(petName, 'Rex'));
// @ts-expect-error
edit<Pet>().with(set(name, 'Ann'));
// @ts-expect-error
edit<User>().with(...petPatch.ops);
// @ts-expect-error
edit<User>().guard(exists(petName));
// @ts-expect-error
set(name, 'Ann').if(exists(petName));
// @ts-expect-error
copy(petName, name);
// @ts-expect-error
and(exists(name), exists(petName));
// @ts-expect-error
withGuard(patch, exists(petName));
// @ts-expect-error
apply(pet, patch);
// @ts-expect-error
patched<User>(user, petPatch);
// @ts-expect-error
merge([patch, petPatch]);
// @ts-expect-error
merge([patch], { base: pet });
