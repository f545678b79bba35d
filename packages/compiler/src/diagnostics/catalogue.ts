// Every error and warning that the compiler gives. A code is stable; the wording is for people.
import type { Fault } from '../contract/description.js';
import type { DynamicUse } from '../contract/request.js';
import { TAGS, type Tag } from '../shapes/shape.js';

export type { Fault };

/** Names a part of a type, given its pointer. */
function part(type: string, path: string): string {
  return path === '' ? type : `"${path}" of ${type}`;
}

/** The rule that does what a tag would do on the property at a pointer. */
function ruleFor(tag: Tag, pointer: string): string {
  if (tag !== 'key') return `{ ${tag}: [${JSON.stringify(pointer)}] }`;
  const segments = pointer.split('/');
  const key = segments.at(-1)!.replaceAll('~1', '/').replaceAll('~0', '~');
  return `{ keys: { ${JSON.stringify(segments.slice(0, -2).join('/'))}: ${JSON.stringify(key)} } }`;
}

/** The faults, one function each. */
export const faults = {
  syntax: (reason: string): Fault => ({
    code: 'SYNTAX',
    message: `The file can't be parsed: ${reason}`,
    mend: 'Correct the syntax. The macro reads JavaScript and TypeScript, with JSX and decorators.',
  }),

  macroAsValue: (name: string): Fault => ({
    code: 'MACRO_AS_VALUE',
    message: `"${name}" exists only at build time, so it can't be stored, passed on or picked from by a variable.`,
    mend: `Call its functions by name, as in ${name}.diff(a, b). To pass routines around, use ${name}.model<User>().`,
  }),

  macroInMarkup: (name: string): Fault => ({
    code: 'MACRO_AS_VALUE',
    message: `"${name}" exists only at build time, and is expanded in a component's scripts, not in its markup.`,
    mend: 'Make the call in the script, in a function or a derived value, and use that here.',
  }),

  unknownExport: (name: string): Fault => ({
    code: 'UNKNOWN_EXPORT',
    message: `deep has nothing called "${name}".`,
    mend: 'Its routines are diff, apply, patched, equal and clone. The API reference lists the other exports.',
  }),

  routineAsValue: (routine: string): Fault => ({
    code: 'MISSING_TYPE',
    message: `${routine} has neither a type argument nor a value to infer one from.`,
    mend: `Name the type, as in ${routine}<User>, or import ${routine} from "deep" for values of any type.`,
  }),

  typeInJavaScript: (): Fault => ({
    code: 'MISSING_TYPE',
    message: 'This routine needs a type, and a JavaScript file has none.',
    mend: 'If tsc or another tool wrote this file and stripped its types, run deep on the TypeScript instead. Otherwise import the routine from "deep".',
  }),

  unsupportedImport: (): Fault => ({
    code: 'UNSUPPORTED_IMPORT',
    message: '"deep/macro" exists only at build time, so it can\'t be re-exported or loaded on demand.',
    mend: 'Import it at the top of each file that calls it. To share routines, export deep.model<User>().',
  }),

  invalidSelector: (reason: string): Fault => ({
    code: 'INVALID_SELECTOR',
    message: `field can't turn this into a path: ${reason}.`,
    mend: 'Call it with a function, written in place, that reads one chain of properties: field((u: User) => u.address.city).',
  }),

  unknownOption: (name: string, known: readonly string[]): Fault => ({
    code: 'UNKNOWN_OPTION',
    message: `There is no option ${JSON.stringify(name)}.`,
    mend: `The options are ${known.join(', ')}.`,
  }),

  invalidRule: (pointer: string): Fault => ({
    code: 'INVALID_RULE',
    message: `The rule ${JSON.stringify(pointer)} is not a JSON Pointer.`,
    mend: 'Start it with a slash, as in "/items/*/price". In a name, write "~" as "~0" and "/" as "~1".',
  }),

  strayRule: (pointer: string, type: string): Fault => ({
    code: 'STRAY_RULE',
    message: `The rule for ${JSON.stringify(pointer)} names nothing that ${type} declares.`,
    mend: 'Check its spelling. Write "*" for any element of an array, as in "/items/*/price".',
  }),

  misplacedRules: (routine: string): Fault => ({
    code: 'MISPLACED_RULES',
    message: `${routine} takes no rules.`,
    mend: `Give them to a model: model<User>(rules).${routine}(value, patch).`,
  }),

  typesStripped: (): Fault => ({
    code: 'TYPES_STRIPPED',
    message: "An earlier step of the build stripped this file's types, which the macro needs.",
    mend: 'Run deep first. In webpack, list deep/loader last, as loaders run from last to first.',
  }),

  unresolvedType: (type: string, path: string, name: string | undefined): Fault => ({
    code: 'UNRESOLVED_TYPE',
    message: `TypeScript can't resolve ${name ?? 'a type'}${name === type && path === '' ? '' : `, which ${part(type, path)} needs`}.`,
    mend: 'Run tsc to see why: look for a misspelt name or import, a package that is not installed, or a missing "paths" entry.',
  }),

  unresolvedArgument: (): Fault => ({
    code: 'UNRESOLVED_TYPE',
    message: "TypeScript can't work out the type of this call's arguments.",
    mend: 'Name the type, as in diff<User>(a, b). Or run tsc to see why: they may come from a module that is missing or has no types.',
  }),

  typeInBothScripts: (name: string): Fault => ({
    code: 'UNRESOLVED_TYPE',
    message: `Both of this component's scripts declare the type ${name}, and deep reads the two as one module.`,
    mend: 'Rename one of them.',
  }),

  brokenTypes: (reason: string): Fault => ({
    code: 'SYNTAX',
    message: `A routine may lack part of its type, since this file can't be parsed: ${reason}`,
    mend: 'Correct the syntax.',
  }),

  privateFields: (type: string, path: string, name: string): Fault => ({
    code: 'PRIVATE_FIELDS',
    message: `The class ${name}${path === '' ? '' : `, at ${part(type, path)},`} has #private members, which only the class can copy or compare.`,
    mend: `Give it [cloneSymbol] and [equalSymbol] methods, call register(${name}, { clone, equal }) in this project, or tag the property "@deep ignore".`,
  }),

  unknownTag: (text: string): Fault => ({
    code: 'UNKNOWN_TAG',
    message: `"${text}" is not a tag.`,
    mend: `Write "@deep" and one or more of ${TAGS.join(', ')}. Put a dash before a remark.`,
  }),

  misplacedTag: (reason: string): Fault => ({
    code: 'MISPLACED_TAG',
    message: `This tag would have no effect: ${reason}.`,
    mend: 'Put it in a /** JSDoc comment */ just before a property.',
  }),

  ineffectiveTag: (reason: string): Fault => ({
    code: 'MISPLACED_TAG',
    message: `The tag on this property would have no effect: ${reason}.`,
    mend: 'Remove it, and tag the property that holds the whole value if need be.',
  }),

  misplacedKey: (reason: string): Fault => ({
    code: 'MISPLACED_TAG',
    message: `"@deep key" can't stand here: ${reason}.`,
    mend: "Put it on the properties of an array's element, such as its id, that tell the elements apart.",
  }),

  misplacedText: (reason: string): Fault => ({
    code: 'MISPLACED_TAG',
    message: `"@deep text" can't stand here: ${reason}.`,
    mend: 'Put it on a property that holds a long string. For the strings in a collection, write a rule, such as { text: ["/lines/*"] }.',
  }),

  misplacedUnordered: (reason: string): Fault => ({
    code: 'MISPLACED_TAG',
    message: `"@deep unordered" can't stand here: ${reason}.`,
    mend: 'Put it on a property that holds an array. For the arrays in a collection, write a rule, such as { unordered: ["/groups/*"] }.',
  }),

  lostTag: (tag: Tag, name: string, type: string, pointer: string, cause: string): Fault => ({
    code: 'LOST_TAG',
    message: `"@deep ${tag}" on "${name}" has no effect on ${part(type, pointer)}: ${cause}.`,
    mend: `Write a rule in its place, and use that model's routines: model<T>(${ruleFor(tag, pointer)}).`,
  }),

  dynamic: (routine: string, type: string, { path, reason, lostTag }: DynamicUse): Fault => ({
    code: 'DYNAMIC',
    message:
      path === ''
        ? `${routine}<${type}> runs on the dynamic engine, which sees no @deep tags, because of ${reason}.`
        : `${routine}<${type}> needs the dynamic engine at "${path}", because of ${reason}.${lostTag ? ' The @deep tags below there have no effect.' : ''}`,
    mend: lostTag
      ? `Give it a concrete type. Or write a rule for each tag, as in model<T>(${ruleFor(lostTag.tag, lostTag.path)}).`
      : path === ''
        ? `Give it a concrete type and literal rules; generic code can take a Model<T> from its caller. If this is meant, import ${routine} from "deep".`
        : 'Give the property a concrete type, or tag it "@deep ignore".',
  }),

  typeNotExported: (name: string, exported: string[]): Fault => ({
    code: 'TYPE_NOT_EXPORTED',
    message: `The file exports no type named "${name}".`,
    mend: exported.length > 0 ? `Export it, or name one of: ${exported.join(', ')}.` : 'Export it.',
  }),

  genericType: (name: string): Fault => ({
    code: 'GENERIC_TYPE',
    message: `${name} has type parameters, so there is no one routine for it.`,
    mend: `Export an alias that fills them in, such as "type User${name} = ${name}<User>", and name that.`,
  }),

  invalidConfig: (reason: string): Fault => ({
    code: 'INVALID_TSCONFIG',
    message: `The tsconfig that governs this file can't be read: ${reason}`,
    mend: 'Correct it, or install the package that it extends.',
  }),

  checkerFailed: (reason: string): Fault => ({
    code: 'CHECKER_FAILED',
    message: `TypeScript failed twice to read this file's types: ${reason}`,
    mend: "Check that deep's dependencies were installed on this platform, optional ones included, and that there is memory to spare.",
  }),
};
