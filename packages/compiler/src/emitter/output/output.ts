import { type Form, ensure } from '../../../../runtime/src/for-compiler.js';
import { boundedForms } from '../layout/analysis.js';
import type { Layout, Slot } from '../layout/layout.js';
import type { Emitted, UniqueName } from '../../contract/request.js';
import { SchemaPrinter } from './schemas.js';
import { block, type Lines } from '../code/syntax.js';

/** A function to write: its parameters and its body. */
export type Definition = [parameters: (string | false)[], body: Lines[]];

/** The code of one module as it is written. Each function, schema and import appears once, and only if it is used. */
export class Output {
  private readonly uniqueName: UniqueName;
  private readonly imports = new Map<string, string>();
  private readonly schemas: SchemaPrinter;
  private readonly bounded: Set<Form>;
  private readonly ids = new Map<object, number>();
  private readonly cores = new Map<string, Slot>();
  private readonly functions = new Map<string, string>();
  private readonly unwritten: [name: string, define: () => Definition][] = [];

  constructor(roots: Slot[], uniqueName: UniqueName) {
    this.uniqueName = uniqueName;
    this.schemas = new SchemaPrinter(uniqueName, (name) => this.use(name));
    this.bounded = boundedForms(roots.flatMap((root) => root.forms ?? []));
  }

  /** The local name of an export of `deep/runtime`. */
  use(name: string): string {
    return ensure(this.imports, name, () => this.uniqueName(name));
  }

  /** The name of the constant that holds a schema. */
  schema(slot: Slot): string {
    return this.schemas.schema(slot);
  }

  /** The name of the constant that holds a form. */
  form(layout: Layout): string {
    return this.schemas.form(layout);
  }

  /** The name of the constant that holds a regular expression. */
  pattern(pattern: RegExp): string {
    return this.schemas.pattern(pattern);
  }

  /** Whether a position's values can nest without end, so that its routines take a depth. */
  isDeep({ any, forms = [] }: Slot): boolean {
    return !!any || forms.some((form) => !this.bounded.has(form));
  }

  /** One schema for all positions that hold the same objects, whatever their flags and primitives. They share routines. */
  coreOf(slot: Slot): Slot {
    const { any, rules, forms = [], revive, adopt, text, unordered } = slot;
    const parts = [rules, revive, adopt, text, unordered, ...forms];
    const key = `${!!any} ${parts.map((part) => part && this.idOf(part))}`;
    return ensure(this.cores, key, () =>
      slot.readonly || slot.atomic ? { ...slot, readonly: undefined, atomic: undefined } : slot,
    );
  }

  /** The name of the function for a purpose and a subject. `define` runs once, later, so that recursion ends. */
  routine(purpose: string, subject: object, wish: string, define: () => Definition): string {
    return ensure(this.functions, `${purpose} ${this.idOf(subject)}`, () => {
      const name = this.uniqueName(wish);
      this.unwritten.push([name, define]);
      return name;
    });
  }

  finish(): Pick<Emitted, 'code' | 'imports'> {
    const functions: string[] = [];
    for (const [name, define] of this.unwritten) {
      const [parameters, body] = define();
      functions.push(block(`function ${name}(${parameters.filter(Boolean).join(', ')})`, body));
    }
    const code = [this.schemas.print(), ...functions].filter(Boolean).join('\n\n');
    return { code, imports: [...this.imports].map(([imported, local]) => ({ imported, local })) };
  }

  private idOf(subject: object): number {
    return ensure(this.ids, subject, () => this.ids.size);
  }
}
