import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { readExportedTypes, spanOfName } from './checker/index.js';
import { hasError, SourceText } from './diagnostics/diagnostics.js';
import { judgeDynamic } from './diagnostics/dynamic.js';
import { AddedImports } from './names/imports.js';
import { namesAvoiding } from './names/names.js';
import { inlineRoutines } from './modules/inline.js';
import type { CompileOptions, Generated } from './contract/compilation.js';

/** Writes a model for each of some types that a file exports. No name in the code is a type's, or `<Type>Model`. */
export function generate(
  file: string,
  typeNames: string[],
  options: Pick<CompileOptions, 'dynamic'> = {},
): Generated {
  const source = new SourceText(resolve(file), readFileSync(file, 'utf8'));
  const { types, diagnostics, dependencies } = readExportedTypes(source, typeNames);
  if (hasError(diagnostics)) return { code: '', models: [], diagnostics, dependencies };

  const reserved = typeNames.map((name) => `${name} ${name}Model`).join(' ');
  const imports = new AddedImports('import', namesAvoiding(`Model ${reserved}`));
  const { code, entries } = inlineRoutines(
    types.map(({ table }) => ({ routine: 'model', usage: 'bare', table })),
    imports,
  );
  const models = entries.map(({ name, dynamic }, index) => ({
    type: typeNames[index],
    factory: name,
    dynamic,
  }));
  return {
    code: `${imports}${code}`,
    models,
    diagnostics: diagnostics.concat(
      ...models.map(({ type, dynamic }) =>
        judgeDynamic(
          { span: spanOfName(source, type), routine: 'model', type, dynamic },
          source,
          options.dynamic,
        ),
      ),
    ),
    dependencies,
  };
}
