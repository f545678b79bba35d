import { readdirSync, readFileSync } from 'node:fs';

const files = [
  'README.md',
  'examples/README.md',
  ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

/** A fenced block: what follows its opening fence, and its code. */
export const CODE_BLOCK = /^```(.*)\n([^]*?)^```$/gm;

/** The text of each page of the manual, by its path. */
export const pages = new Map(files.map((file) => [file, readFileSync(file, 'utf8')]));
