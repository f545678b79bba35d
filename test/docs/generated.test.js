// The `js` block after `<!-- generated: NAME -->` is the function of that name that the macro writes for the
// sample above it. After a change to the emitter, `npx vitest run test/docs/generated -u` rewrites the pages.
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { expand } from '../support/compile.js';
import { CODE_BLOCK, pages } from './pages.js';

const GENERATED = /(<!-- generated: (\w+) -->\n<!-- prettier-ignore -->\n```js\n)[^]*?(?=^```$)/gm;

function regenerated(text) {
  return text.replace(GENERATED, (_, opening, name, index) => {
    const blocks = [...text.slice(0, index).matchAll(CODE_BLOCK)];
    const { code } = expand(blocks.findLast(([, language]) => language === 'ts')[2]);
    const routine = new RegExp(`^function ${name}\\([^]*?^}\\n`, 'm').exec(code);
    if (!routine) throw new Error(`The macro wrote no function ${name}:\n${code}`);
    return opening + routine[0];
  });
}

const showing = [...pages].filter(([page, text]) => page === 'README.md' || text.includes('<!-- generated:'));

test.each(showing)('%s shows what the macro really writes', async (page, text) => {
  expect(text.match(GENERATED)).toHaveLength(text.split('<!-- generated:').length - 1);
  await expect(regenerated(text)).toMatchFileSnapshot(resolve(page));
});
