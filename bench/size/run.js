// npm run size. With --modules, it also lists the minified bytes of each module in each bundle.
import { dynamicModules, measureSizes } from './bundle.js';

const { bundles, fieldBytes, sharing } = await measureSizes();

if (process.argv.includes('--modules')) {
  for (const { name, minified, modules } of bundles) {
    console.log(`${name}: ${minified} B minified`);
    for (const module of modules) console.log(`${String(module.bytes).padStart(8)}  ${module.name}`);
    console.log();
  }
}

console.log('Bytes, minified and gzipped');
for (const { name, gzipped, target } of bundles) {
  const verdict = target ? `  ${gzipped <= target ? 'within' : 'OVER'} ${target}` : '';
  console.log(`${name.padEnd(34)}${String(gzipped).padStart(7)}${verdict}`);
}
const dynamic = new Set(bundles.filter(({ compiled }) => compiled).flatMap(dynamicModules));
console.log(`\nDynamic modules in the small user's bundles: ${[...dynamic].join(', ') || 'none'}`);
console.log(`field adds ${fieldBytes} B to its string`);
console.log(
  `Routines for one type: ${sharing.one.shared} B minified with one module, ${sharing.twenty.shared} B with twenty`,
);
