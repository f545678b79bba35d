import { model } from 'deep';
import { expect, test } from 'vitest';
import { verdictsOf } from '../../bench/speed/targets.js';
import { tasks } from '../../bench/speed/tasks.js';
import { samplesOf, workloads } from '../../bench/workloads/index.js';

const deep = model();

const check = async (operation, run) =>
  tasks[operation]({
    run,
    samples: samplesOf('user'),
    contender: { format: 'deep' },
    workload: workloads.user,
  });

test.each(Object.keys(tasks))('a right %s passes the check', async (operation) => {
  const { calls } = await check(operation, deep[operation]);
  expect(calls.length).toBeGreaterThanOrEqual(64);
});

test.each([
  ['equal', 'misses a change', () => true],
  ['equal', 'calls equal values different', (a, b) => a === b],
  ['clone', 'the copy shares /address', (user) => ({ ...user })],
  ['clone', 'the copy loses /tags', (user) => ({ ...deep.clone(user), tags: undefined })],
  ['diff', 'its patch has the wrong value at /name', (a, b) => ({ ops: deep.diff(a, b).ops.slice(1) })],
  ['apply', 'the target has the wrong value at /name', deep.patched],
  ['patched', 'changes its input', deep.apply],
])('a wrong %s is caught: %s', async (operation, message, run) => {
  await expect(check(operation, run)).rejects.toThrow(message);
});

test('the yardstick is the fastest peer with a right answer', () => {
  const results = {
    compiled: { ns: 100 },
    dynamic: { ns: 400 },
    typia: { wrong: 'the copy loses /tags' },
    klona: { ns: 200 },
    rfdc: { ns: 300 },
    structuredClone: { ns: 800 },
  };
  expect(verdictsOf({ workload: 'user', operation: 'clone', results })).toEqual([
    { kind: 'compiled', against: 'klona', value: 2, target: 2.5, isMet: false },
    { kind: 'dynamic', against: 'klona', value: 0.5, target: 0.6, isMet: false },
    { kind: 'careful', against: 'structuredClone', value: 2, target: 1, isMet: true },
  ]);
});
