// Real documents, each with the one that followed it.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

const successive = (values) => values.slice(1).map((value, index) => [values[index], value]);

/** GitHub's example payloads, each beside the next of the same event. */
export function webhookPairs() {
  const events = createRequire(import.meta.url)('@octokit/webhooks-examples');
  return events.flatMap(({ examples }) => successive(examples));
}

/** The versions of each lock file in this repository's history. A copy without history has none. */
export function lockFilePairs() {
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  const git = (...args) =>
    execFileSync('git', args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28, stdio: 'pipe' });
  const lines = (text) => text.split('\n').filter(Boolean);
  let files;
  try {
    files = lines(git('ls-files', '*package-lock.json'));
  } catch {
    return [];
  }
  return files.flatMap((file) => {
    const commits = lines(git('log', '--reverse', '--diff-filter=AM', '--format=%H', '--', file));
    return successive(commits.map((commit) => JSON.parse(git('show', `${commit}:${file}`))));
  });
}
