import { model } from 'deep';
import { expect, test } from 'vitest';
import { isCareful, leadOf } from '../../bench/speed/ratios.js';
import { tasks } from '../../bench/speed/tasks.js';
import { samplesOf, workloads } from '../../bench/workloads/index.js';

const deep = model();

const check = async (operation, run) =>
  tasks[operation]({
    run,
    samples: samplesOf('user')[0],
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

test('a ratio is to the fastest peer with a right answer, at each kind of edit', () => {
  const results = {
    compiled: { ns: [100, 100] },
    dynamic: { ns: [400, 400] },
    typia: { wrong: 'the copy loses /tags' },
    klona: { ns: [200, 900] },
    rfdc: { ns: [300, 800] },
    structuredClone: { ns: [800, 1600] },
  };
  const comparison = { operation: 'clone', results };
  expect(leadOf(comparison, 'compiled')).toEqual({ against: 'klona', mean: expect.closeTo(4), worst: 2 });
  expect(leadOf(comparison, 'dynamic', isCareful)).toMatchObject({ against: 'structuredClone', worst: 2 });
});
