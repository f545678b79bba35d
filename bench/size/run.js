// npm run size. Exits with 1 if a target is missed.
import { mark } from '../report/terminal.js';
import { dynamicModules, measureSizes } from './bundle.js';

function report(isMet, text) {
  console.log(`${mark(isMet)} ${text}`);
  if (!isMet) process.exitCode = 1;
}

const { bundles, fieldBytes, sharing } = await measureSizes();

for (const { name, minified, modules } of bundles) {
  console.log(`${name}: ${minified} B minified`);
  for (const module of modules) console.log(`${String(module.bytes).padStart(8)}  ${module.name}`);
  console.log();
}

for (const { name, gzipped, target } of bundles)
  report(gzipped <= target, `${name}: ${gzipped} B minified and gzipped (target ${target} B)`);
const dynamic = new Set(bundles.filter(({ compiled }) => compiled).flatMap(dynamicModules));
report(dynamic.size === 0, `dynamic modules in the compiled bundles: ${[...dynamic].join(', ') || 'none'}`);
report(fieldBytes === 0, `field adds ${fieldBytes} B to its string`);
report(
  sharing.twenty.shared < sharing.one.shared * 1.1,
  `routines for one type: ${sharing.one.shared} B minified with one module, ${sharing.twenty.shared} B with twenty`,
);
