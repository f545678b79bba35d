import { isObject } from '../../../runtime/src/for-plugins.js';
import { DeepError } from '../../../runtime/src/index.js';
import type { Document } from './document.js';
import { openJSON } from './json.js';
import type { Numbers } from './numerals.js';
import type { Source } from './source.js';

/** The values of `--format`. */
export const FORMATS = ['json', 'jsonl', 'yaml', 'yaml-stream'] as const;

/** One of them. */
export type Format = (typeof FORMATS)[number];

/** The format that a file's name settles. One named `.json` may still hold JSON Lines. */
export function formatByName(name: string): Format | undefined {
  return /\.ya?ml$/i.test(name) ? 'yaml' : /\.(jsonl|ndjson|ldjson)$/i.test(name) ? 'jsonl' : undefined;
}

/** Reads a text in `format`, or else in the one that its name or its contents show. */
export async function openDocument(
  source: Source,
  numbers: Numbers,
  format = formatByName(source.name),
): Promise<Document> {
  if (format === 'json' || format === 'jsonl') return openJSON(source, numbers, format === 'jsonl');
  if (format) return openYAML(source, numbers, format === 'yaml-stream');
  try {
    return openJSON(source, numbers);
  } catch (error) {
    // Broken JSON is often valid YAML of another meaning, and any line of prose is a YAML string.
    const isMeantAsJSON = /\.json\w?$/i.test(source.name) || /^\s*([[{/]|$)/.test(source.text);
    if (isMeantAsJSON || !(error instanceof DeepError)) throw error;
    const document = await openYAML(source, numbers, false);
    if (!isObject(document.value)) throw error;
    return document;
  }
}

/** The YAML parser is loaded only when it is needed. */
async function openYAML(source: Source, numbers: Numbers, isStream: boolean): Promise<Document> {
  return (await import('./yaml.js')).openYAML(source, numbers, isStream);
}
