// The older releases of the bundlers, which are installed under aliases.
import { join } from 'node:path';
import { hostsFolder } from './project.js';

/** The command that runs a script of an installed package. */
export const commandOf = (script) => `node ${JSON.stringify(join(hostsFolder, 'node_modules', script))}`;

/** The command of each major release of Vite. */
export const vites = {
  'Vite 5.0': commandOf('vite-5/bin/vite.js'),
  'Vite 6.0': commandOf('vite-6/bin/vite.js'),
  'Vite 7': commandOf('vite-7/bin/vite.js'),
  'Vite 8': 'vite',
};
