import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';

export const checkout = join(import.meta.dirname, '../..');
export const bin = join(checkout, JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).bin.deep);

/** A folder in which `deep` is installed, with `files`: text or bytes as they are, and the rest as JSON. */
export function createFolder(files) {
  const cwd = mkdtempSync(join(tmpdir(), 'deep cli '));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(checkout, join(cwd, 'node_modules/deep'), 'junction');

  const path = (file) => join(cwd, file);
  function write(file, content) {
    mkdirSync(dirname(path(file)), { recursive: true });
    writeFileSync(
      path(file),
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
  }
  function node(args, { input, env } = {}) {
    const plain = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd,
      input,
      env: plain,
      encoding: 'utf8',
    });
    return { status, stdout, stderr };
  }
  for (const [file, content] of Object.entries(files)) write(file, content);
  return {
    path,
    write,
    node,
    read: (file) => readFileSync(path(file), 'utf8'),
    deep: (line, options) => node([bin, ...line.split(' ').filter(Boolean)], options),
  };
}
