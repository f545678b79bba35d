// A tag reaches every type that is made from the one it is written in, or else the build says so.
import { describe, expect, test } from 'vitest';
import { compile, expand, project } from '../support/compile.js';

const IMPORT = "import deep from 'deep/macro';\n";
const READONLY = '/** @deep readonly */';

const USER = `interface User { ${READONLY} user_id: number; name: string }`;
const HELPERS = `
  type Simplify<T> = { [K in keyof T]: T[K] } & {};
  type Camel<S> = S extends \`\${infer A}_\${infer B}\` ? \`\${A}\${Capitalize<Camel<B>>}\` : S;
  type KeysOf<T, V> = { [K in keyof T]-?: T[K] extends V ? K : never }[keyof T];
  type Entries<T> = { [K in keyof T]: [K, T[K]] }[keyof T];
  type Reversed<S, Done extends unknown[] = []> = [S] extends [\`\${infer A}\${infer B}\`] ? \`\${Reversed<B> & string}\${A}\` : '';`;

const LIBRARIES = `
  import type { InferSelectModel } from 'drizzle-orm';
  import { type PgDatabase, integer, pgTable, text } from 'drizzle-orm/pg-core';
  import { type Static, Type } from '@sinclair/typebox';
  import type { Generated, Kysely, Selectable, Updateable } from 'kysely';
  import { type InferSchemaType, Schema } from 'mongoose';
  import * as v from 'valibot';
  import { z } from 'zod';

  const users = pgTable('users', { ${READONLY} userId: integer('user_id').notNull(), name: text().notNull() });
  declare const drizzle: PgDatabase<any, { users: typeof users }>;
  const selected = () => drizzle.select({ who: users.userId, name: users.name }).from(users);
  const found = () => drizzle.query.users.findMany({ columns: { userId: true, name: true } });
  type Row = typeof users.$inferSelect;

  interface Table { ${READONLY} id: Generated<number>; name: string }
  declare const kysely: Kysely<{ users: Table; pets: { id: Generated<number>; name: string } }>;
  const aliased = () => kysely.selectFrom('users').select(['users.id as who', 'name']).execute();
  const pets = () => kysely.selectFrom('pets').select(['id', 'name']).execute();
  const joined = () => kysely.selectFrom(['users', 'pets']).select(['pets.id', 'users.name']).execute();

  const zod = z.object({ ${READONLY} id: z.number(), age: z.number() }).extend({ name: z.string() }).omit({ age: true }).partial();
  const valibot = v.object({ ${READONLY} id: v.number(), name: v.optional(v.string()) });
  const typebox = Type.Partial(Type.Object({ ${READONLY} id: Type.Number(), name: Type.String() }));
  const mongoose = new Schema({ ${READONLY} rank: { type: Number, required: true }, name: String });

  type First<F extends () => PromiseLike<unknown[]>> = Awaited<ReturnType<F>>[number];`;

/** Builds a model for each of some types, and gives the models and the build's warnings. */
function modelsOf(declarations, types) {
  const aliases = types.map((type, index) => `export type It${index} = ${type};`);
  const models = types.map((_, index) => `deep.model<import('./types.js').It${index}>()`);
  const app = project({ 'main.ts': `${IMPORT}export const models = [${models}];` });
  app.write('types.tsx', `${declarations}\n${aliases.join('\n')}`);
  return { warnings: app.transform('main.ts').warnings, models: app.load().models };
}

const replacing = (name, value) => ({ ops: [{ op: 'replace', path: `/${name}`, value }] });

function describeCarried(title, declarations, cases) {
  describe(title, () => {
    let built;
    const build = () =>
      (built ??= modelsOf(
        declarations,
        cases.map(([type]) => type),
      ));

    test('the build has nothing to say', () => expect(build().warnings).toEqual([]), 60_000);

    test.each(cases.map((row, index) => [...row, index]))('%s guards %s', (_, guarded, free, index) => {
      const { patched } = build().models[index];
      const value = { [guarded ?? 'other']: 1, [free]: 'a' };
      if (guarded) expect(() => patched(value, replacing(guarded, 2))).toThrow(/readonly/);
      expect(patched(value, replacing(free, 'b'))[free]).toBe('b');
    });
  });
}

describeCarried('through mapped types', `${USER}${HELPERS}`, [
  ['{ [K in keyof User as `u_${K}`]: User[K] }', 'u_user_id', 'u_name'],
  ['{ [K in keyof User & string as Uppercase<K>]: User[K] }', 'USER_ID', 'NAME'],
  ['Simplify<Partial<{ [K in keyof User & string as Camel<K>]: User[K] }>>', 'userId', 'name'],
  ['{ [K in keyof User & string as K extends `user_${infer R}` ? R : K]: User[K] }', 'id', 'name'],
  ["{ [K in keyof User & string as K extends 'name' ? 'user_id' : 'name']: User[K] }", 'name', 'user_id'],
  ['{ [K in KeysOf<User, number | string>]: User[K] | null }', 'user_id', 'name'],
  ["{ [K in 'a' | 'b']: User[{ a: 'user_id'; b: 'name' }[K]] }", 'a', 'b'],
  ['Readonly<Partial<{ [K in keyof { user_id: 0; name: 0 }]: User[K] }>>', 'user_id', 'name'],
  ['Simplify<{ [K in keyof User & string]: User[K] } & { user_id: number }>', 'user_id', 'name'],
  ['{ [K in keyof User & string as K extends `${string}_id` ? never : K]: User[K] }', undefined, 'name'],
  ['Record<keyof User, string>', undefined, 'user_id'],
  ["{ [K in 'user_id']: string }", undefined, 'user_id'],
  ["{ [E in Entries<Omit<User, 'user_id'>> as E[0]]: E[1] }", undefined, 'name'],
  ["Omit<User, 'user_id'> & Record<'user_id', string>", undefined, 'user_id'],
  [`Omit<User, 'user_id'> & { ${READONLY} user_id: 1 | 2 }`, 'user_id', 'name'],
]);

describeCarried('through the types that libraries infer', LIBRARIES, [
  ['Row', 'userId', 'name'],
  ['typeof users.$inferInsert', 'userId', 'name'],
  ['InferSelectModel<typeof users, { dbColumnNames: true }>', 'user_id', 'name'],
  ['First<typeof selected>', 'who', 'name'],
  ['First<typeof found>', 'userId', 'name'],
  ["Omit<Row, 'userId'>", undefined, 'name'],
  ['Selectable<Table>', 'id', 'name'],
  ['Updateable<Table>', 'id', 'name'],
  ['First<typeof aliased>', 'who', 'name'],
  ['First<typeof pets>', undefined, 'name'],
  ['First<typeof joined>', undefined, 'name'],
  ['z.infer<typeof zod>', 'id', 'name'],
  ['v.InferOutput<typeof valibot>', 'id', 'name'],
  ['Static<typeof typebox>', 'id', 'name'],
  ['InferSchemaType<typeof mongoose>', 'rank', 'name'],
]);

test('a renamed key aligns the elements, and a renamed ignore hides its property', () => {
  const { diff } = compile(`${IMPORT}
    interface Line { /** @deep key */ sku: string; /** @deep ignore */ seen: number }
    type Wire<T> = { [K in keyof T & string as \`x_\${K}\`]: T[K] };
    export const diff = deep.diff<Wire<Line>[]>;`);
  const line = (x_sku, x_seen) => ({ x_sku, x_seen });
  const { ops } = diff([line('a', 1), line('b', 1)], [line('b', 2), line('a', 2)]);
  expect(ops.map(({ op }) => op)).toEqual(['move']);
});

describe('a tag that is lost', () => {
  const ROWS = '{ [E in Entries<User> as E[0]]: E[1] }';
  const cases = [
    ['in a type that is rebuilt from its entries', ROWS, '{ readonly: ["/user_id"] }'],
    ['deep inside a type', `{ rows: ${ROWS}[] }`, '{ readonly: ["/rows/*/user_id"] }'],
    [
      'under a name that is computed',
      '{ [K in keyof User & string as Reversed<K> & string]: User[K] }',
      '{ readonly: ["/di_resu"] }',
    ],
    [
      'to a property that replaces it',
      "Omit<User, 'user_id'> & { user_id: string }",
      '{ readonly: ["/user_id"] }',
    ],
    ['to a property of an interface that replaces it', 'Partial<Wire>', '{ readonly: ["/user_id"] }'],
    ['in a subclass of Map', '{ byId: Users }', '{ readonly: ["/byId/*/user_id"] }'],
    ['in a class that is replaced whole', '{ price: Money }', '{ readonly: ["/price"] }'],
    ['in a persistent collection', "{ list: import('immutable').List<User> }", '{ readonly: ["/list"] }'],
    ['that is a key', '{ rows: { [E in Entries<Keyed> as E[0]]: E[1] }[] }', '{ keys: { "/rows": "sku" } }'],
  ];
  const declarations = `${IMPORT}import { cloneSymbol, equalSymbol } from 'deep';${USER}${HELPERS}
    interface Keyed { /** @deep key */ sku: string; count: number }
    interface Wire extends Omit<User, 'user_id'> { user_id: string }
    class Users extends Map<string, User> {}
    declare class Money { ${READONLY} currency: string; [cloneSymbol](): Money; [equalSymbol](other: Money): boolean }`;
  const lostIn = (call) =>
    expand(`${declarations}\n${call};`).warnings.filter((text) => text.includes('LOST_TAG'));

  test.each(cases)('%s is told, until the rule that is named is written', (_, type, rule) => {
    expect(lostIn(`deep.model<${type}>()`)).toEqual([expect.stringContaining(`model<T>(${rule})`)]);
    expect(lostIn(`deep.model<${type}>(${rule})`)).toEqual([]);
  });

  test('in a union with a dynamic member is told, until the rule that is named is written', () => {
    const warningsOf = (rules) =>
      expand(`${IMPORT}${USER}\ndeep.model<{ owner: User | object }>(${rules});`).warnings;
    const rule = '{ readonly: ["/owner/user_id"] }';
    expect(warningsOf('')).toEqual([expect.stringContaining(rule)]);
    expect(warningsOf(rule)).toEqual([]);
  });

  test('is told for each path, and a rule for any depth covers them all', () => {
    const type = `{ a: R; b: R }`;
    const lost = (rules) => lostIn(`type R = ${ROWS}; deep.model<${type}>(${rules})`);
    expect(lost("{ readonly: ['/a/user_id'] }")).toEqual([expect.stringContaining('["/b/user_id"]')]);
    expect(lost("{ readonly: ['/**/user_id'] }")).toEqual([]);
    expect(lost("{ ignore: ['/a'], readonly: ['/b'] }")).toEqual([]);
  });

  test('is told for a type that is inferred from a value', () => {
    const call = `declare const row: ${ROWS}; const { name, ...rest } = row; deep.clone(rest)`;
    expect(lostIn(call)).toEqual([expect.stringContaining('["/user_id"]')]);
  });

  test.each([
    ['extend({ user_id: z.string() })', '/user_id'],
    ['transform((row) => ({ userId: row.user_id, name: row.name }))', '/userId'],
    ['transform(({ user_id: id, ...rest }) => ({ id, ...rest }))', '/id'],
    ['transform(({ user_id }) => ({ id: user_id }))', '/id'],
  ])(
    "in a Zod schema's %s is told, until the rule is written",
    (step, pointer) => {
      const rule = `{ readonly: ["${pointer}"] }`;
      const { warnings } = expand(`${IMPORT}import { z } from 'zod';
      const user = z.object({ ${READONLY} user_id: z.number(), name: z.string() }).${step};
      deep.model<z.infer<typeof user>>();
      deep.model<z.infer<typeof user>>(${rule});`);
      expect(warnings).toEqual([expect.stringContaining(rule)]);
    },
    60_000,
  );

  test("in Mongoose's array of subdocuments is told", () => {
    const { warnings } = expand(`${IMPORT}import { type InferSchemaType, Schema } from 'mongoose';
      const order = new Schema({ lines: [{ ${READONLY} price: Number }] });
      deep.equal<InferSchemaType<typeof order>>;`);
    expect(warnings).toEqual([expect.stringContaining('{ readonly: ["/lines/*/price"] }')]);
  }, 60_000);
});

test('a tag that is added to the source of a mapped type is seen by the next build', () => {
  const app = project({
    'user.ts': 'export interface User { id: number }',
    'wire.ts':
      "import type { User } from './user.js';\nexport type Wire = { [K in keyof User & string as `_${K}`]: User[K] };",
    'main.ts': `${IMPORT}import type { Wire } from './wire.js';\nexport const apply = deep.apply<Wire>;`,
  });
  expect(app.transform('main.ts').code).not.toContain('readonly');
  app.write('user.ts', `export interface User { ${READONLY} id: number }`);
  expect(() => app.load().apply({ _id: 1 }, replacing('_id', 2))).toThrow(/readonly/);
});
