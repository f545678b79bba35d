import { Clock } from 'deep/crdt';
import { expect, test } from 'vitest';
import { thrown } from './support.js';

test('readings rise while the system clock stands still or goes back', () => {
  const times = [100, 100, 50, 101.7];
  const clock = new Clock('a', { now: () => times.shift() });
  const readings = Array.from({ length: 4 }, () => clock.tick());
  expect(readings.map(({ wall, counter }) => `${wall}.${counter}`)).toEqual([
    '100.0',
    '100.1',
    '100.2',
    '101.0',
  ]);
});

test('timestamps are ordered by wall time, counter and node', () => {
  const ordered = [
    { wall: 1, counter: 9, node: 'z' },
    { wall: 2, counter: 0, node: 'z' },
    { wall: 2, counter: 1, node: 'a' },
    { wall: 2, counter: 1, node: 'b' },
  ];
  expect(ordered.toReversed().sort(Clock.compare)).toEqual(ordered);
  expect(Clock.compare(ordered[0], { ...ordered[0] })).toBe(0);
});

test('reserve takes consecutive counters, and moves to the next millisecond when they run out', () => {
  const clock = new Clock('a', { now: () => 5 });
  expect(clock.reserve(10)).toEqual({ wall: 5, counter: 0, node: 'a' });
  expect(clock.tick().counter).toBe(10);
  expect(clock.reserve(2 ** 32)).toEqual({ wall: 6, counter: 0, node: 'a' });
});

test('a clock follows what it observes, within maxDrift', () => {
  const clock = new Clock('a', { now: () => 100, maxDrift: 50 });
  clock.observe({ wall: 150, counter: 3, node: 'b' });
  expect(thrown(() => clock.observe({ wall: 151, counter: 0, node: 'b' })).code).toBe('CLOCK_DRIFT');
  expect(clock.tick()).toEqual({ wall: 150, counter: 4, node: 'a' });
});

test.each([
  () => new Clock(''),
  () => new Clock('a', { maxDrift: -1 }),
  () => new Clock('a', { now: () => NaN }).tick(),
  () => new Clock('a').reserve(0),
  () => new Clock('a').observe({ wall: 'soon' }),
])('refuses %s', (action) => {
  expect(thrown(action).code).toBe('INVALID_ARGUMENT');
});
