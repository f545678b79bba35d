// Diffs a pull request as two real GitHub webhook payloads show it, applies the patch and undoes it.
// The payloads and their types are from github.com/octokit/webhooks (MIT).
import { createRequire } from 'node:module';
import type { WebhookDefinition } from '@octokit/webhooks-examples';
import type { PullRequest, PullRequestEvent } from '@octokit/webhooks-types';
import deep from 'deep/macro';

const webhooks: WebhookDefinition[] = createRequire(import.meta.url)('@octokit/webhooks-examples');
const events = webhooks.find(({ name }) => name === 'pull_request')!.examples as PullRequestEvent[];
const before = events.find(({ action }) => action === 'assigned')!.pull_request;
const after = events.find(({ action }) => action === 'closed')!.pull_request;

// Each call with a type becomes a routine written for that type.
const patch = deep.diff<PullRequest>(before, after);
console.log(`${patch.ops.length} changes from the "assigned" payload to the "closed" one:\n`);
console.log(deep.summary(patch));

const pullRequest = deep.clone<PullRequest>(before);
deep.apply<PullRequest>(pullRequest, patch);
console.log('\napplied, it equals the second:', deep.equal<PullRequest>(pullRequest, after));

deep.apply<PullRequest>(pullRequest, deep.reverse(patch));
console.log('undone, it equals the first:', deep.equal<PullRequest>(pullRequest, before));
