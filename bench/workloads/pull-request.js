import { createRequire } from 'node:module';
import { sampleOf } from './support.js';

let examples;

/** GitHub's own `pull_request` payloads. */
export function pullRequests() {
  const events = () => createRequire(import.meta.url)('@octokit/webhooks-examples');
  return (examples ??= events().find(({ name }) => name === 'pull_request').examples);
}

export function changePullRequest({ pull_request: request }) {
  request.title += ' (edited)';
  request.comments++;
  request.head.sha = [...request.head.sha].reverse().join('');
}

export const pullRequestSample = (_random, _scale, index) =>
  sampleOf(pullRequests()[index], changePullRequest);
