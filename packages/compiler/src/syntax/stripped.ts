import type { Node, Program } from '@babel/types';
import { readText } from '../typescript/files.js';
import { descendantsOf } from './nodes.js';
import { parse } from './parse.js';

const TYPE_KEYS = ['typeAnnotation', 'typeParameters', 'returnType'];

function isTyped(node: Node): boolean {
  if (node.type.startsWith('TS') || ('importKind' in node && node.importKind === 'type')) return true;
  return TYPE_KEYS.some((key) => node[key as keyof Node]);
}

/** Whether a file has types on disk, and none in the text that the build hands over. */
export function wasStripped(file: string, source: string, program: Program): boolean {
  const original = readText(file);
  if (original === undefined || original === source || descendantsOf(program).some(isTyped)) return false;
  const parsed = parse(file, original);
  return !(parsed instanceof Error) && descendantsOf(parsed).some(isTyped);
}
