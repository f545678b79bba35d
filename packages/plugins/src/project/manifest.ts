import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { decodeText } from '../../../runtime/src/for-plugins.js';
import { findUp } from './find-up.js';

/** A package.json, as far as Node reads it to load a module. */
export interface Manifest {
  /** The folder that holds it. */
  folder: string;
  name?: string;
  type?: unknown;
  imports?: unknown;
  exports?: unknown;
}

const manifests = new Map<string, Manifest>();

/** The package.json that governs a file. Like Node, this reads each only once. */
export function manifestOf(file: string): Manifest | undefined {
  const path = findUp(dirname(file), 'package.json');
  if (!path) return undefined;
  if (!manifests.has(path))
    manifests.set(path, { ...JSON.parse(decodeText(readFileSync(path))), folder: dirname(path) });
  return manifests.get(path);
}
