import type { Node } from 'typescript/ast';
import type { Type } from 'typescript/sync';
import type { Rules } from '../../../runtime/src/index.js';
import type { Diagnostic } from '../contract/compilation.js';
import { faults, type Fault } from '../diagnostics/catalogue.js';
import type { ShapeTable } from '../shapes/edges.js';
import type { View } from '../typescript/view.js';
import { defectsOf } from './faults/defects.js';
import { lostTagsOf } from './faults/lost-tags.js';
import { missingNameIn } from './members/swallowed.js';
import { walk, type Walked } from './describe/walk.js';

/** A type that was asked for. */
export interface Located {
  type: Type;
  /** Where it is spelt out. Empty if it is inferred. */
  written: Node[];
  /** What else gives it: the arguments that it is inferred from, or the declarations of an exported interface. */
  origins?: Node[];
}

/** All that reading one type finds out. */
export interface TypeReading {
  /** The type as TypeScript prints it. */
  text: string;
  table: ShapeTable;
  diagnostics: Diagnostic[];
  /** The files that declare its parts, and those that were searched for its tags. */
  files: Iterable<string>;
}

/** Reads a type and its tags. `diagnose` places a fault that has no place of its own. */
export function readType(
  view: View,
  located: Located,
  rules: Rules | undefined,
  diagnose: (fault: Fault, severity?: Diagnostic['severity']) => Diagnostic,
): TypeReading {
  const walked = view.memo(walk, located.type);
  const lost = lostTagsOf(view, [...located.written, ...(located.origins ?? [])], walked, rules);
  return {
    text: walked.text,
    table: walked.table,
    diagnostics: [
      ...faultsOf(view, located, walked, rules).map((fault) =>
        'severity' in fault ? fault : diagnose(fault),
      ),
      ...lost.warnings.map((fault) => diagnose(fault, 'warning')),
    ],
    files: lost.files.length > 0 ? [...walked.files, ...lost.files] : walked.files,
  };
}

/** Why no routine can be written for a type. */
function faultsOf(
  view: View,
  { type, written }: Located,
  walked: Walked,
  rules?: Rules,
): (Fault | Diagnostic)[] {
  const missing = missingNameIn(view, written);
  if (missing) return [faults.unresolvedType(written[0].getText().replace(/\s+/g, ' '), '', missing)];
  if (written.length === 0 && type.isErrorType()) return [faults.unresolvedArgument()];
  return Array.from(defectsOf(walked, rules?.ignore), ([defect, path]) =>
    'diagnostic' in defect ? defect.diagnostic : defect.fault(walked.text, path),
  );
}
