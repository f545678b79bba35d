// Documents whose schemas have getters and setters of their own, and cells that don't look inside their values.
import * as dynamic from 'deep';
import mongoose from 'mongoose';
import { describe, expect, test } from 'vitest';
import * as vue from 'vue';
import { assertLawsBy, compileModule, enginesWith, steps } from './support.js';

const compiled = compileModule(`
  export const user = deep.model<import('mongoose').HydratedDocument<{ pin: string; picture: string; price: number; password: string }>>();
  export const shallow = deep.model<import('vue').ShallowRef<{ list: number[] }>>();`);

describe.each(enginesWith(compiled.user))('a Mongoose document, in the %s engine', (name, engine) => {
  const schema = new mongoose.Schema({
    pin: { type: String, get: () => '****' },
    picture: { type: String, trim: true, get: (file) => `/pictures/${file}` },
    price: { type: Number, get: (cents) => cents / 100, set: (amount) => amount * 100 },
    password: { type: String, set: (text) => `hash of ${text}` },
  });
  const User = mongoose.model(`dressed ${name}`, schema);
  const stored = { _id: '0'.repeat(24), pin: '1234', picture: 'a.png', price: 150, password: 'hash of old' };
  const of = (changes) => () => User.hydrate({ ...stored, ...changes });
  const show = (user) => JSON.stringify(user.toObject({ getters: false }));

  test.each([
    ['masks it', { pin: '9999' }, '9999'],
    ['dresses it up', { picture: 'b.png' }, 'b.png'],
    ['undoes its setter', { price: 250 }, 2.5],
  ])('shows a changed field whose getter %s', (_what, changes, value) => {
    const patch = assertLawsBy(show, engine, of(), of(changes));
    expect(patch.ops).toMatchObject([{ path: `/${Object.keys(changes)}`, value }]);
    expect(engine.apply(of()(), patch).modifiedPaths()).toEqual(Object.keys(changes));
  });

  test('hashes a new password, and never the old one when a patch fails', () => {
    const user = of()();
    const write = { op: 'replace', path: '/password', value: 'new' };
    const failing = { ops: [write, { op: 'test', path: '/price', value: 0 }] };
    expect(() => engine.apply(user, failing)).toThrow(dynamic.ApplyError);
    expect(user.password).toBe('hash of old');
    expect(engine.apply(user, { ops: [write] }).password).toBe('hash of new');
  });
});

test.each(enginesWith(compiled.shallow))(
  'a shallow ref sees a change inside from the %s engine',
  (_name, engine) => {
    const ref = vue.shallowRef({ list: [1] });
    const seen = [];
    vue.watchSyncEffect(() => seen.push(`${ref.value.list}`));
    const patch = engine.diff(ref, vue.shallowRef({ list: [1, 2, 3] }));
    expect(steps(patch)).toEqual(['add /value/list/1', 'add /value/list/2']);
    expect(() => engine.apply(ref, { ops: [...patch.ops, { op: 'test', path: '', value: 0 }] })).toThrow(
      dynamic.ApplyError,
    );
    engine.apply(ref, patch);
    expect(seen).toEqual(['1', '1,2,3']);
  },
);
