import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs the live demo's server as `npm run board` does. If it stops instead of listening, this rejects with its output. */
export async function startServer(dir, port = 0) {
  const args = ['--import', 'deep/register', 'examples/board/server/main.ts', '--dir', dir, '--port', port];
  const child = spawn(process.execPath, args, { env: { ...process.env, DEEP_DYNAMIC: 'error' } });
  const closed = once(child, 'close');
  let output = '';
  const url = await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (chunk) => {
        const address = /Open (\S+) in two/.exec((output += chunk));
        if (address) resolve(new URL(address[1]));
      });
    }
    closed.then(() => reject(new Error(output)));
  });
  return { url, kill: () => (child.kill('SIGKILL'), closed) };
}
