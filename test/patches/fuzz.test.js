// Whatever comes in, a parser gives a patch or a DeepError, and so does everything that then handles the patch.
import * as deep from 'deep';
import { decodePatch, encodePatch } from 'deep/binary';
import fc from 'fast-check';
import { afterAll, describe, expect, it } from 'vitest';
import { engines, newAccount } from './engines.js';
import { samplePatch } from './samples.js';

const settings = { seed: 4, numRuns: Number(process.env.RUNS ?? 1000) };
const prototypes = [Object, Array, Function, Map, Date, String].map((kind) => kind.prototype);
const namesBefore = prototypes.map(Reflect.ownKeys);
afterAll(() => expect(prototypes.map(Reflect.ownKeys)).toEqual(namesBefore));

function attempt(run) {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof deep.DeepError)) throw error;
  }
}

function handle(patch) {
  if (!patch) return;
  expect(deep.summary(patch).split('\n')).toHaveLength(patch.ops.length + (patch.guard ? 1 : 0) || 1);
  for (const use of [deep.reverse, deep.toJSONPatch, deep.stringifyPatch, encodePatch])
    attempt(() => use(patch));
  attempt(() => deep.toJSONPatch(deep.asStrict(patch)));
  for (const base of [undefined, newAccount()])
    attempt(() => deep.merge([patch, { ops: patch.ops.slice(1) }], { base }));
}

const words = (text) => fc.constantFrom(...text.split(' '));
const name = words(
  'id name nick age tags scores profile spare items limits extra password session token cost price verified sku count ' +
    'city daily regions created point payment kind 0 1 2 - x length __proto__ constructor prototype toString',
);
const realPath = words(
  ' /id /name /nick /tags /tags/0 /tags/- /scores /scores/x /scores/__proto__ /profile /profile/city /profile/token /spare ' +
    '/items /items/0 /items/1 /items/- /items/0/sku /items/1/price /items/0/cost /limits/regions/0 /extra /extra/token /password',
);
const path = fc.oneof(
  { weight: 4, arbitrary: realPath },
  fc.array(name, { maxLength: 3 }).map((names) => names.map((each) => `/${each}`).join('')),
);
const tag = words(
  '$Date $Map $Set $Object $Bare $Boxed $class $ref $hole $bigint $number $Uint16Array $RegExp $Error $URL',
);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      null,
      true,
      0,
      1,
      -1,
      1e21,
      '',
      'p',
      'Money',
      '(',
      { city: 'Rome' },
      { sku: 'p', count: 1 },
    ),
    name,
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(fc.oneof(name, tag), tie('value'), { maxKeys: 2, noNullPrototype: true }),
  ),
}));
const mostly = (arbitrary) => fc.oneof({ weight: 30, arbitrary }, value);
const { condition } = fc.letrec((tie) => {
  const list = mostly(fc.array(tie('condition'), { maxLength: 2 }));
  const op = words('eq ne gt le oneOf exists matches isType contains startsWith test more defined in');
  return {
    condition: fc.oneof(
      { maxDepth: 2 },
      fc.record(
        { op: mostly(op), path: mostly(path), value, other: mostly(path) },
        { requiredKeys: ['op', 'path', 'value'] },
      ),
      fc.record({ op: words('and or not'), conditions: list, apply: list }),
    ),
  };
});
const keys = mostly(
  fc.array(
    fc.record({ at: mostly(fc.nat(2)), by: mostly(name), is: value }, { requiredKeys: ['at', 'is'] }),
    { maxLength: 2 },
  ),
);
const rarely = (arbitrary) => fc.oneof({ weight: 5, arbitrary: fc.constant(undefined) }, arbitrary);
const operation = mostly(
  fc.record({
    op: mostly(words('add add remove replace replace move copy test log')),
    path: mostly(path),
    from: mostly(path),
    value,
    old: rarely(value),
    keys: rarely(keys),
    fromKeys: rarely(keys),
    if: rarely(mostly(condition)),
    unless: rarely(condition),
  }),
);
const patchText = fc
  .record({
    ops: mostly(fc.array(operation, { maxLength: 3 })),
    guard: rarely(condition),
    strict: rarely(fc.boolean()),
  })
  .map((patch) => JSON.stringify(patch));

it('survives JSON that looks like a patch', () => {
  fc.assert(
    fc.property(patchText, fc.boolean(), (text, allow) => {
      const options = { allowRegex: allow, allowCycles: allow };
      handle(attempt(() => deep.parsePatch(text, options)));
      handle(attempt(() => deep.parsePatch(`{"version":1,"patch":${text}}`, options)));
      handle(attempt(() => deep.fromJSONPatch(JSON.parse(text).ops, options)));
    }),
    settings,
  );
});

it('survives any value, as any kind of input', () => {
  fc.assert(
    fc.property(
      fc.oneof(value, fc.anything({ withMap: true, withBigInt: true }), fc.uint8Array()),
      (input) => {
        for (const read of [deep.parsePatch, deep.fromJSONPatch, decodePatch])
          handle(attempt(() => read(input)));
        handle(attempt(() => deep.fromMergePatch(input, newAccount())));
        attempt(() => deep.parseCondition(input));
      },
    ),
    settings,
  );
});

it.each([
  ['text', Buffer.from(deep.stringifyPatch(samplePatch)), deep.parsePatch],
  ['CBOR', encodePatch(samplePatch), decodePatch],
])('survives damaged %s', (_, original, read) => {
  const damage = fc.array(fc.tuple(fc.nat(original.length - 1), fc.nat(255)), { maxLength: 2 });
  fc.assert(
    fc.property(damage, rarely(fc.nat(original.length)), (changes, end) => {
      const bytes = Uint8Array.from(original.subarray(0, end));
      for (const [position, byte] of changes) bytes[position] = byte;
      const patch = attempt(() => read(bytes));
      if (patch) expect(deep.summary(patch)).toBeTypeOf('string');
    }),
    settings,
  );
});

it('survives any run of tokens as a condition, and gives a column inside the text', () => {
  const token = words(
    'a b.c [ ] 0 -1 1e999 /x ~ ( ) == != < AND OR NOT ! IN IS EXISTS MATCHES IGNORECASE , . " \' \\ "s" null 😀',
  );
  fc.assert(
    fc.property(fc.array(token, { maxLength: 8 }), fc.constantFrom(' ', ''), (tokens, gap) => {
      const text = tokens.join(gap);
      try {
        deep.stringifyPatch({ ops: [], guard: deep.parseCondition(text) });
      } catch (error) {
        expect(error).toBeInstanceOf(deep.DeepError);
        expect(error.column).toBeLessThanOrEqual(text.length + 1);
      }
    }),
    settings,
  );
});

describe.each(engines)('the %s engine', (_, { account }) => {
  it('keeps its promises for any JSON, parsed by nothing but JSON.parse', () => {
    fc.assert(
      fc.property(patchText, fc.constantFrom('apply', 'patched'), (text, routine) => {
        const target = newAccount();
        const seen = [];
        const options = {
          logger() {},
          resolve: text.length % 2 ? (proposal) => void seen.push(proposal) : undefined,
        };
        let result;
        try {
          result = account[routine](target, JSON.parse(text), options);
        } catch (error) {
          if (!(error instanceof deep.DeepError)) throw error;
          seen.push(error.message, error.errors);
        }
        if (!result || routine === 'patched')
          expect(JSON.stringify(target)).toBe(JSON.stringify(newAccount()));
        expect(JSON.stringify(seen)).not.toMatch(/SECRET|4242/);
        if (!result) return;

        const { id, limits, password, session } = newAccount();
        expect(result).toMatchObject({
          id,
          limits,
          password,
          session,
          profile: { verified: true, token: 'SECRET-token' },
        });
        expect(JSON.stringify(account.clone(result))).not.toMatch(/SECRET|4242/);
      }),
      { ...settings, numRuns: settings.numRuns * 2 },
    );
  });
});
