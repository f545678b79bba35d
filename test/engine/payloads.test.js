// GitHub's example payloads, many of which don't match their published types.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as dynamic from 'deep';
import { expect, test } from 'vitest';
import { compile } from '../support/compile.js';
import { assertLaws } from './laws.js';

const require = createRequire(import.meta.url);
const declarations = readFileSync(require.resolve('@octokit/webhooks-types/schema.d.ts'), 'utf8');
const eventMap = /interface EventPayloadMap \{[^}]*\}/.exec(declarations)[0];
const events = require('@octokit/webhooks-examples').filter(({ name }) => eventMap.includes(` ${name}:`));

const { models, everyEvent } = compile(
  `import deep from 'deep/macro';
  import type { EventPayloadMap, WebhookEvent } from '@octokit/webhooks-types';
  export const models = { ${events.map(({ name }) => `${name}: deep.model<EventPayloadMap['${name}']>()`)} };
  export const everyEvent = deep.model<WebhookEvent>();`,
  { dynamic: 'allow' },
);

test('the types cover the examples', () => {
  expect(events.flatMap(({ examples }) => examples).length).toBeGreaterThan(300);
});

test.each(events)('the laws hold for every $name payload', ({ name, examples }) => {
  examples.forEach((a, index) => {
    const b = examples[(index + 1) % examples.length];
    for (const engine of [models[name], everyEvent, dynamic]) {
      assertLaws(engine, a, b, { validate: false });
      expect(JSON.stringify(engine.clone(a))).toBe(JSON.stringify(a));
    }
  });
});
