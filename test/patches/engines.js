import { readFileSync } from 'node:fs';
import { ApplyError, model } from 'deep';
import { expect } from 'vitest';
import { compile } from '../support/compile.js';
import { errorOf } from './helpers.js';

/** The tags of `Account` in account.ts, as rules. */
const rules = {
  keys: { '/items': 'sku' },
  readonly: ['/id', '/limits', '/profile/verified', '/spare/verified', '/items/*/price'],
  ignore: ['/password', '/session', '/profile/token', '/spare/token', '/items/*/cost'],
};

export const compiled = compile(readFileSync(new URL('account.ts', import.meta.url), 'utf8'));
const dynamic = { account: model(rules), maps: model(), json: model() };
export const engines = [
  ['dynamic', dynamic],
  ['compiled', compiled],
];

/** An `Account`. Each ignored field holds the word SECRET or the number 4242. */
export function newAccount() {
  return {
    id: 1,
    name: 'Ann',
    age: 30,
    role: 'user',
    manager: null,
    tags: ['a', 'b', 'c'],
    scores: { x: 1, y: 2 },
    profile: { city: 'Oslo', verified: true, token: 'SECRET-token' },
    items: [
      { sku: 'p', count: 1, price: 10, cost: 4242 },
      { sku: 'q', count: 2 },
    ],
    point: [1, 2],
    payment: { kind: 'card', last4: '1234' },
    created: new Date('2026-01-02T03:04:05.000Z'),
    limits: { daily: 5, regions: ['eu'] },
    password: 'SECRET-password',
    session: { id: 'SECRET-session' },
  };
}

/** Checks that `apply` and `patched` both refuse a patch and leave no trace, and gives the error. */
export function refusal(routines, patch, options, create = newAccount) {
  const [error] = ['apply', 'patched'].map((name) => {
    const target = create();
    const thrown = errorOf(() => routines[name](target, patch, options));
    expect(thrown).toBeInstanceOf(ApplyError);
    expect(target).toStrictEqual(create());
    expect(JSON.stringify(target)).toBe(JSON.stringify(create()));
    return thrown;
  });
  return error;
}

/** Checks that `apply` and `patched` agree on a patch, and gives the result. */
export function outcome(routines, patch, options, create = newAccount) {
  const original = create();
  const copy = routines.patched(original, patch, options);
  expect(original).toStrictEqual(create());
  const result = routines.apply(original, patch, options);
  expect(copy).toStrictEqual(result);
  return result;
}
