// Runs the examples named on the command line, or all of them.
import { readdirSync } from 'node:fs';

const examples = new Map(
  readdirSync(new URL('.', import.meta.url))
    .filter((file) => file.endsWith('.ts') && file !== 'run.ts')
    .map((file) => [file.slice(0, -'.ts'.length), `./${file}`]),
).set('patch-endpoint', './patch-endpoint/main.ts');

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !examples.has(name));
if (unknown !== undefined) {
  console.error(`There is no example "${unknown}". Choose from: ${[...examples.keys()].join(', ')}.`);
  process.exit(2);
}

for (const name of chosen.length > 0 ? chosen : examples.keys()) {
  console.log(`\n== ${name} ==\n`);
  await import(examples.get(name)!);
}
