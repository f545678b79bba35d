// npm run simulate [runs] [first seed]
import { simulate } from './simulation.js';

const [runs = 10_000, firstSeed = 1] = process.argv.slice(2).map(Number);
let deltas = 0;
for (let run = 1; run <= runs; run++) {
  deltas += simulate(firstSeed + run - 1);
  if (run % 1000 === 0) console.log(`${run} runs`);
}
console.log(`${runs} runs with ${deltas} deltas: no divergence, and no insertion or increment lost`);
