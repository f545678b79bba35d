// npm run proof:sync [-- ROUNDS [SEED]]: the long form of crashes.test.js.
import { crashDirectory, crashRedis } from './crashes.js';
import { hasRedis, stopAll } from './processes.js';

const [rounds = 100, seed = 1] = process.argv.slice(2).map(Number);

async function prove(name, crash) {
  const acknowledged = await crash(rounds, seed).finally(stopAll);
  if (!acknowledged) throw new Error(`${name}: no edit was acknowledged, so nothing is proved`);
  console.log(
    `${name}: ${rounds} rounds, ${acknowledged} edits acknowledged, none lost, and all clients converged`,
  );
}

await prove('One server on a directory', crashDirectory);
if (hasRedis) await prove('Two servers on Redis', crashRedis);
else console.log('Skipping Redis: there is no redis-server on the PATH.');
