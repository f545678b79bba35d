import { execFileSync } from 'node:child_process';

/** The ids of the live checkers that a job of `Project.start` has started, orphans included. */
export function checkersOf(job) {
  return execFileSync('ps', ['-A', '-ww', '-o', 'pid=,pgid=,args='], { encoding: 'utf8' })
    .split('\n')
    .map((line) => /^\s*(\d+)\s+(\d+)\s.*\btsc\b.*--api\b/.exec(line))
    .filter((match) => match && Number(match[2]) === job.pid)
    .map((match) => Number(match[1]));
}
