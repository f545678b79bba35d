// Merges two people's edits of one recipe, and decides the one conflict.
import { diff, merge, patched } from 'deep/macro';

interface Recipe {
  title: string;
  minutes: number;
  steps: string[];
}

const base: Recipe = { title: 'Bread', minutes: 60, steps: ['mix', 'knead', 'bake'] };
const ours: Recipe = { title: 'Rye bread', minutes: 90, steps: ['weigh', 'mix', 'knead', 'bake'] };
const theirs: Recipe = { title: 'Bread', minutes: 75, steps: ['mix', 'knead', 'let rise', 'bake'] };

const { patch, conflicts } = merge([diff(base, ours), diff(base, theirs)], {
  base,
  resolve: ({ path }) => (path === '/minutes' ? { value: Math.max(ours.minutes, theirs.minutes) } : 'later'),
});

for (const { path, earlier, later } of conflicts) {
  console.log(`conflict at ${path}: ours ${earlier.ops[0].value}, theirs ${later.ops[0].value}`);
}
console.log(JSON.stringify(patched(base, patch)));
