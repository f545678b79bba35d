import type { Node } from '@babel/types';
import { isPointer, OPTION_NAMES } from '../../../runtime/src/for-compiler.js';
import type { Rules } from '../../../runtime/src/index.js';
import { faults } from '../diagnostics/catalogue.js';
import type { Routine, Usage } from '../contract/request.js';
import type { Report } from './macro-imports.js';
import { nameOf, spanOf, stringOf, unwrap } from './nodes.js';

const RULE_NAMES = ['atomic', 'ignore', 'keys', 'readonly', 'text', 'unordered'] as const;

/** What a call's options argument means for its routine. */
export interface ReadOptions {
  usage: Usage;
  rules?: Rules;
}

/** Takes the literal rules out of a call's options, and says what is left for the running program. */
export function readOptions(routine: Routine, options: Node, report: Report): ReadOptions {
  const properties = propertiesOf(options);
  if (!properties) return { usage: 'runtime' };
  for (const name of properties.keys())
    if (!OPTION_NAMES.includes(name)) report(faults.unknownOption(name, OPTION_NAMES), spanOf(options));
  const rules: Record<string, unknown> = {};
  for (const name of RULE_NAMES) {
    const value = properties.get(name);
    if (!value) continue;
    if (routine === 'apply' || routine === 'patched') report(faults.misplacedRules(routine), spanOf(options));
    rules[name] = name === 'keys' ? readKeys(value, report) : readPointers(value, report);
    if (!rules[name]) return { usage: 'runtime' };
  }
  const count = Object.keys(rules).length;
  const usage = count === properties.size ? 'bare' : 'options';
  return count > 0 ? { usage, rules } : { usage };
}

/** The properties of an object literal, if the source alone tells which it has. */
function propertiesOf(wrapped: Node): Map<string, Node> | undefined {
  const node = unwrap(wrapped);
  if (node.type !== 'ObjectExpression') return undefined;
  const properties = new Map<string, Node>();
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') return undefined;
    const name = nameOf(property.key, property.computed);
    if (name === undefined || name === '__proto__' || properties.has(name)) return undefined;
    properties.set(name, property.type === 'ObjectProperty' ? property.value : property);
  }
  return properties;
}

function readPointers(node: Node, report: Report): string[] | undefined {
  return readStrings(node, (pointer, element) => checkPointer(pointer, element, report));
}

/** The strings of an array literal, if it holds nothing else. */
function readStrings(wrapped: Node, check: (text: string, element: Node) => void): string[] | undefined {
  const node = unwrap(wrapped);
  if (node.type !== 'ArrayExpression') return undefined;
  const texts: string[] = [];
  for (const element of node.elements) {
    const text = element ? stringOf(element) : undefined;
    if (!element || text === undefined) return undefined;
    check(text, element);
    texts.push(text);
  }
  return texts;
}

function readKeys(node: Node, report: Report): Rules['keys'] {
  const properties = propertiesOf(node);
  if (!properties) return undefined;
  const keys: Record<string, string | string[]> = {};
  for (const [pointer, value] of properties) {
    const key =
      stringOf(value) ??
      readStrings(value, (part, element) => part[0] === '/' && checkPointer(part, element, report));
    // An empty list is no key, which the running program says.
    if (key === undefined || (key !== '' && !key.length)) return undefined;
    checkPointer(pointer, node, report);
    keys[pointer] = key;
  }
  return keys;
}

function checkPointer(pointer: string, node: Node, report: Report): void {
  if (!isPointer(pointer)) report(faults.invalidRule(pointer), spanOf(node));
}
