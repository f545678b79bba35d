import type { UniqueName } from '../contract/request.js';

/** How a file loads its modules. */
export type ModuleStyle = 'import' | 'require';

/** One name that is taken from a module. */
export interface Binding {
  imported: string;
  local: string;
}

/** The statement that takes some names from a module. */
export function importStatement(bindings: Binding[], specifier: string, style: ModuleStyle): string {
  const separator = style === 'import' ? ' as ' : ': ';
  const names = bindings.map(({ imported, local }) =>
    imported === local ? local : imported + separator + local,
  );
  const from = JSON.stringify(specifier);
  return style === 'import'
    ? `import { ${names.join(', ')} } from ${from};`
    : `const { ${names.join(', ')} } = require(${from});`;
}

/** The imports that expansion adds to a file. */
export class AddedImports {
  readonly #modules = new Map<string, Binding[]>();

  constructor(
    readonly style: ModuleStyle,
    readonly uniqueName: UniqueName,
  ) {}

  /** The local name of an export, which is imported if it isn't yet. */
  use(specifier: string, imported: string): string {
    const known = this.#modules.get(specifier)?.find((binding) => binding.imported === imported);
    const local = known?.local ?? this.uniqueName(imported);
    if (!known) this.add(specifier, [{ imported, local }]);
    return local;
  }

  /** Imports names that have been chosen already. */
  add(specifier: string, bindings: Binding[]): void {
    if (bindings.length === 0) return;
    this.#modules.set(specifier, [...(this.#modules.get(specifier) ?? []), ...bindings]);
  }

  /** The statements, one on each line. */
  toString(): string {
    const lines = Array.from(this.#modules, ([from, bindings]) =>
      importStatement(bindings, from, this.style),
    );
    return lines.map((line) => `${line}\n`).join('');
  }
}
