// One contender's server, in a process of its own. It answers any message with what it has used so far.
import { contenders } from './contenders.js';

const [name, dir] = process.argv.slice(2);

process.on('disconnect', () => process.exit());
process.on('message', () => {
  const { user, system } = process.cpuUsage();
  process.send({ cpuMicros: user + system, peakBytes: process.resourceUsage().maxRSS * 1024 });
});
process.send(await contenders[name].serve(dir));
