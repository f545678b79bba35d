import { expect, test } from 'vitest';
import { simulate } from './simulation.js';

test.each([1, 51])(
  '50 simulated networks converge and lose nothing, from seed %i',
  (first) => {
    for (let seed = first; seed < first + 50; seed++) expect(simulate(seed)).toBeGreaterThan(10);
  },
  120_000,
);
