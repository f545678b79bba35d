// Packs the built library and installs it where every test project finds it, as a user's would.
import { execFileSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkout, environment, scratch, tarball } from './project.js';

export function setup() {
  rmSync(scratch, { recursive: true, force: true });
  mkdirSync(scratch);
  const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, env: environment, encoding: 'utf8' });
  const packed = npm(checkout, 'pack', '--ignore-scripts', '--silent', '--pack-destination', scratch);
  renameSync(join(scratch, packed.trim().split('\n').at(-1)), tarball);
  writeFileSync(join(scratch, 'package.json'), '{ "private": true }\n');
  npm(scratch, 'install', '--prefer-offline', '--no-audit', '--no-fund', tarball);
}
