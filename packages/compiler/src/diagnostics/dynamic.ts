import { faults } from './catalogue.js';
import type { SourceText } from './diagnostics.js';
import type { DynamicUse } from '../contract/request.js';
import type { Diagnostic, DynamicPolicy, Span } from '../contract/compilation.js';

/** A routine, and where it hands over to the dynamic engine. */
interface DynamicCall {
  span: Span;
  routine: string;
  type: string;
  dynamic: DynamicUse[];
}

/** What the `dynamic` option has to say about one call. */
export function judgeDynamic(call: DynamicCall, source: SourceText, policy?: DynamicPolicy): Diagnostic[] {
  if (policy === 'allow') return [];
  const uses = policy ? call.dynamic : call.dynamic.filter(({ path, lostTag }) => path === '' || lostTag);
  const severity = policy === 'error' ? 'error' : 'warning';
  return uses.map((use) =>
    source.diagnose(faults.dynamic(call.routine, call.type, use), call.span, severity),
  );
}
