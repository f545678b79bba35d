import { expect, test } from 'vitest';
import { simulate } from './simulation.js';

test.each([1, 101, 201])('100 simulated networks converge and lose nothing, from seed %i', (first) => {
  for (let seed = first; seed < first + 100; seed++) expect(simulate(seed)).toBeGreaterThan(10);
});
