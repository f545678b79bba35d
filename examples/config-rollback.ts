// Rolls a configuration out, and back when a health check fails. An atomic field changes as one value.
import { apply, diff, reverse, summary } from 'deep/macro';

interface Config {
  workers: number;
  /** @deep atomic - a host is no use with another host's port */
  database: { host: string; port: number };
  features: Record<string, boolean>;
}

const live: Config = { workers: 4, database: { host: 'db-1', port: 5432 }, features: { search: true } };

function isHealthy(config: Config): boolean {
  return config.database.host === 'db-1';
}

function rollOut(wanted: Config): void {
  const patch = diff(live, wanted);
  console.log(summary(patch));
  apply(live, patch);
  if (isHealthy(live)) return console.log('healthy: kept\n');
  apply(live, reverse(patch));
  console.log('unhealthy: rolled back\n');
}

rollOut({ ...live, features: { search: true, export: true } });
rollOut({ ...live, workers: 16, database: { host: 'db-2', port: 5432 } });
console.log(JSON.stringify(live));
