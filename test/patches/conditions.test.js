import { and, contains, edit, endsWith, eq, exists, ge, gt, isType, le, lt, matches, ne, not } from 'deep';
import { oneOf, or, parseCondition, set, startsWith, valueAt, withGuard } from 'deep';
import { describe, expect, it } from 'vitest';
import { engines, outcome, refusal } from './engines.js';
import { errorOf } from './helpers.js';

const ignoreCase = { ignoreCase: true };
const [yes, no] = [eq('/age', 30), eq('/age', 31)];

/** Pairs of a condition that holds for `newAccount()` and a near one that doesn't. */
const pairs = [
  [yes, no],
  [eq('/tags', ['a', 'b', 'c']), eq('/tags', ['a', 'b'])],
  [eq('/manager', null), eq('/nick', null)],
  [eq('/name', 'ANN', ignoreCase), eq('/name', 'ANN')],
  [eq('/created', new Date('2026-01-02T03:04:05Z')), eq('/created', new Date(0))],
  [ne('/age', 31), ne('/age', 30)],
  [ne('/nick', 'x'), ne('/name', 'ann', ignoreCase)],
  [gt('/age', 29), gt('/age', 30)],
  [ge('/age', 30), ge('/age', 31)],
  [lt('/age', 31), lt('/age', 30)],
  [le('/age', 30), le('/age', 29)],
  [lt('/name', 'B'), lt('/nick', 'B')],
  [lt('/age', 31), lt('/manager', 31)],
  [gt('/age', 1), gt('/age', '1')],
  [gt('/created', new Date(0)), lt('/created', new Date(0))],
  [gt('/created', '2025-01-01T00:00:00.000Z'), gt('/created', '2027-01-01T00:00:00.000Z')],
  [oneOf('/role', ['admin', 'user']), oneOf('/role', [])],
  [oneOf('/name', ['ANN'], ignoreCase), oneOf('/name', ['ANN'])],
  [exists('/manager'), exists('/nick')],
  [exists('/tags/2'), exists('/tags/3')],
  [exists('/scores/x'), exists('/scores/toString')],
  [exists('/profile/city'), exists('/spare/city')],
  [matches('/name', 'n+$'), matches('/name', '^n')],
  [matches('/name', /^a/i), matches('/name', /^a/)],
  [matches('/name', '^a', ignoreCase), matches('/nick', '')],
  [isType('/tags', 'array'), isType('/tags', 'object')],
  [isType('/manager', 'null'), isType('/manager', 'object')],
  [isType('/nick', 'undefined'), isType('/nick', 'string')],
  [isType('/age', 'number'), isType('/age', 'bigint')],
  [contains('/name', 'nn'), contains('/name', 'NN')],
  [contains('/name', 'NN', ignoreCase), contains('/nick', '')],
  [contains('/tags', 'b'), contains('/tags', 'B')],
  [contains('/tags', 'B', ignoreCase), contains('/tags', 'a,b')],
  [startsWith('/name', 'an', ignoreCase), startsWith('/name', 'an')],
  [endsWith('/name', 'NN', ignoreCase), endsWith('/name', 'An')],
  [lt('/scores/x', valueAt('/scores/y')), gt('/scores/x', valueAt('/scores/y'))],
  [eq('/id', valueAt('/point/0')), eq('/id', valueAt('/scores/none'))],
  [startsWith('/name', valueAt('/tags/0'), ignoreCase), startsWith('/name', valueAt('/tags/0'))],
  [oneOf('/id', valueAt('/point')), oneOf('/age', valueAt('/point'))],
  [and(yes, yes), and(yes, no)],
  [or(no, yes), or(no, no)],
  [not(no, no), not(no, yes)],
  [and(), or()],
];

describe.each(engines)('conditions on the %s engine', (_, { account }) => {
  const run = (operation) => outcome(account, edit().with(operation).build()).role === 'admin';
  const promote = set('/role', 'admin');

  it.each(pairs)('%j holds, and %j does not', (holds, fails) => {
    expect([promote.if(holds), promote.if(fails)].map(run)).toEqual([true, false]);
    expect([promote.unless(holds), promote.unless(fails)].map(run)).toEqual([false, true]);
  });

  it('fails the patch on a guard, and checks it before the first operation', () => {
    const patch = edit().with(set('/age', 31)).build();
    expect(outcome(account, withGuard(patch, yes)).age).toBe(31);
    expect(refusal(account, withGuard(withGuard(patch, yes), no)).errors).toMatchObject([
      { code: 'GUARD_FAILED' },
    ]);
  });

  it.each([gt('/tags/length', 0), not(eq('/name/length', 3)), lt('/age', valueAt('/tags/length'))])(
    'refuses %j, where an absent length would decide in silence',
    (guard) => {
      expect(refusal(account, withGuard({ ops: [] }, guard)).errors).toMatchObject([
        { code: 'INVALID_CONDITION', message: expect.stringContaining('/length"') },
      ]);
    },
  );

  it("takes a record's entry named length for any other", () => {
    expect(run(promote.unless(gt('/scores/length', 0)))).toBe(true);
  });

  it('shows a condition what earlier operations did', () => {
    expect(outcome(account, edit().with(set('/age', 31), promote.if(no)).build()).role).toBe('admin');
  });

  it('does not look at the path of a skipped operation', () => {
    expect(run(set('/spare/city', 'Rome').if(exists('/spare')))).toBe(false);
  });
});

it('refuses a flag that a condition would lose', () => {
  expect(errorOf(() => matches('/a', /^a/m)).code).toBe('INVALID_CONDITION');
});

describe('parseCondition', () => {
  it.each([
    [
      `Version > 0 AND (Meta.env == "prod" OR NOT Tags[0] == 'x')`,
      and(gt('/Version', 0), or(eq('/Meta/env', 'prod'), not(eq('/Tags/0', 'x')))),
    ],
    ['a==1 or b!=2 and c>=-3.5e2', or(eq('/a', 1), and(ne('/b', 2), ge('/c', -350)))],
    ['!(a < 1) && b <= 2 || c == null', or(and(not(lt('/a', 1)), le('/b', 2)), eq('/c', null))],
    ['/a~1b/0 == true AND (/c==false)', and(eq('/a~1b/0', true), eq('/c', false))],
    [`a["b/c"].0['d'] == 'it\\'s \\"\\u00e9\\n'`, eq('/a/b~1c/0/d', 'it\'s "é\n')],
    ['spent <= budget.max OR a == /b', or(le('/spent', valueAt('/budget/max')), eq('/a', valueAt('/b')))],
    [
      'order == notes AND android == nullable',
      and(eq('/order', valueAt('/notes')), eq('/android', valueAt('/nullable'))),
    ],
    ['größe IN [1, "a", null]', oneOf('/größe', [1, 'a', null])],
    ['a EXISTS AND b IS array', and(exists('/a'), isType('/b', 'array'))],
    ['a CONTAINS "x" IGNORECASE', contains('/a', 'x', ignoreCase)],
    ['a startsWith "x"\r\n  and a ENDS_WITH ""', and(startsWith('/a', 'x'), endsWith('/a', ''))],
  ])('reads %s', (text, condition) => expect(parseCondition(text)).toStrictEqual(condition));

  it.each([
    ['', 1, 'expected a path'],
    ['a', 2, 'expected an operator'],
    ['a = 1', 3, 'expected an operator'],
    ['a == ', 6, 'expected a value'],
    ['a == AND b == 1', 6, 'expected a value'],
    ['a == 1 AND', 11, 'expected a path'],
    ['(a == 1', 8, 'expected ")"'],
    ['a == 1)', 7, 'expected AND, OR or the end'],
    ['a == "x', 6, 'no end'],
    ['a[x] == 1', 3, 'expected a name or an index'],
    ['a IN [1 2]', 9, 'expected ","'],
    ['a IN 1', 3, 'needs a list'],
    ['a IS text', 3, 'unknown type'],
    ['a == 9007199254740993', 6, 'rounded'],
  ])('gives the column of the mistake in %j', (text, column, cause) => {
    const error = errorOf(() => parseCondition(text));
    expect(error).toMatchObject({ column, message: expect.stringContaining(cause) });
    expect(error.message).toContain(`column ${column}`);
    expect(error.code).toBe('INVALID_CONDITION');
  });

  it('reads MATCHES only with allowRegex', () => {
    expect(errorOf(() => parseCondition('a MATCHES "x"')).code).toBe('REGEX_NOT_ALLOWED');
    expect(parseCondition('a MATCHES "^\\d+"', { allowRegex: true })).toEqual(matches('/a', '^\\d+'));
  });

  it('limits nesting, but not length', () => {
    for (const opener of ['(', 'NOT ']) {
      expect(errorOf(() => parseCondition(opener.repeat(100_000))).code).toBe('LIMIT_EXCEEDED');
    }
    expect(parseCondition(`${'('.repeat(1000)}a == 1${')'.repeat(1000)}`)).toEqual(eq('/a', 1));
    expect(parseCondition(Array(20_000).fill('a == 1').join(' OR ')).conditions).toHaveLength(20_000);
  });
});
