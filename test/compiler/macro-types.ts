// Type-checked, never run.
import deep, { diff, field, reverse, type Model, type Patch, type Path } from 'deep/macro';
import * as all from 'deep/macro';

interface User {
  name: string;
  tags: string[];
}
declare const user: User;

export const patch: Patch<User> = reverse(diff(user, user, { ignore: ['/name'], detectMoves: true }));
export const routines: ((a: User, b: User) => Patch<User>)[] = [deep.diff<User>(), all.diff<User>];
export const copies: User[][] = [[user].map(deep.clone<User>), [user].map(deep.clone<User>())];
export const applied: User[] = [
  deep.apply(user, patch),
  deep.patched<User>()(user, patch, { validate: false }),
];
export const same: boolean = deep.equal<User>()(user, deep.clone(user, { unsupported: 'skip' }));
export const model: Model<User> = deep.model<User>({ atomic: ['/tags'] });
export const name: Path<User, string> = field((u) => u.name);
export const tag: Path<User, string> = deep.at(
  field((u: User) => u.tags),
  0,
);

// @ts-expect-error -- the second value is no User
deep.diff<User>(user, {});
// @ts-expect-error -- the patch is for another type
deep.apply({ other: 1 }, patch);
// @ts-expect-error -- a routine that is taken as a value has its rules built in
deep.equal<User>()(user, user, { ignore: ['/name'] });
// @ts-expect-error -- there is no such field
field((u: User) => u.age);
