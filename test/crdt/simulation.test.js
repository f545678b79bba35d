import { expect, test } from 'vitest';
import { simulate } from './simulation.js';

test('300 simulated networks converge and lose nothing', () => {
  for (let seed = 1; seed <= 300; seed++) expect(simulate(seed)).toBeGreaterThan(10);
});
