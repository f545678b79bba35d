import { isObject, isPlain } from './fields.js';
import { type Hooked, keySymbol } from './hooks.js';

/**
 * The primitive by which an instance is known as an element's key: what its key hook gives, or its JSON form, or else
 * the text that its class prints. Any other value stands for itself.
 */
export function atomOf(value: unknown): unknown {
  if (!isObject(value)) return value;
  const atom = (value as Hooked)[keySymbol]?.();
  // The text of a document that can be saved shows all its fields, and changes with them.
  if (atom !== undefined || isPlain(value) || Array.isArray(value) || 'save' in value) return atom ?? value;
  const json = (value as { toJSON?(): unknown }).toJSON?.();
  if (json !== undefined && !isObject(json)) return json;
  const text = json && Symbol.iterator in value ? JSON.stringify(json) : value.toString?.();
  return typeof text !== 'string' || text.startsWith('[object ') ? value : text;
}
