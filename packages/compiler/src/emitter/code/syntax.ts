// Pieces of JavaScript text.

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const LINE_WIDTH = 100;

/** A line of code, several of them, or a falsy value for none. */
export type Lines = string | false | undefined | Lines[];

/** The literal for a primitive, or a list of them. Strings are escaped so that they can't end a `<script>` or a line. */
export function literal(value: unknown): string {
  if (Array.isArray(value)) return list('[', value.map(literal), ']');
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'string') return String(value);
  const escaped = JSON.stringify(value)
    .slice(1, -1)
    .replace(/\\.|'/g, (text) => (text === '\\"' ? '"' : text === "'" ? "\\'" : text))
    .replace(
      /[<\u2028\u2029]/g,
      (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  return `'${escaped}'`;
}

/** Reads or writes a property. */
export function member(object: string, name: string): string {
  if (IDENTIFIER.test(name)) return `${object}.${name}`;
  return `${object}[${/^(0|[1-9]\d{0,8})$/.test(name) ? name : literal(name)}]`;
}

/** A property's name in an object literal, where a bare `__proto__` would set the prototype. */
export function propertyName(name: string): string {
  if (name === '__proto__') return `['__proto__']`;
  return IDENTIFIER.test(name) ? name : literal(name);
}

/** A call. Arguments that are `undefined` or `false` are left out. */
export function call(callee: string, ...args: (string | false | undefined)[]): string {
  return `${callee}(${args.filter((argument) => argument).join(', ')})`;
}

/** `head { body }`, indented. */
export function block(head: string, ...body: Lines[]): string {
  return `${head} {\n${indent(joinLines(body))}\n}`;
}

function joinLines(lines: Lines[]): string {
  return (lines as unknown[]).flat(Infinity).filter(Boolean).join('\n');
}

function indent(text: string): string {
  return text.replace(/^(?=.)/gm, '  ');
}

/** Items between brackets: on one line if they fit, and otherwise one to a line. */
export function list(open: string, items: string[], close: string): string {
  const space = open === '{' && items.length ? ' ' : '';
  const line = `${open}${space}${items.join(', ')}${space}${close}`;
  return line.length <= LINE_WIDTH - 20 && !line.includes('\n')
    ? line
    : `${open}\n${indent(items.join(',\n'))},\n${close}`;
}

/** Returns whether all of some conditions hold. */
export function returnAll(conditions: string[]): string {
  if (conditions.length < 2) return `return ${conditions[0] ?? 'true'};`;
  const operands = conditions.map((condition) => (condition.includes(' || ') ? `(${condition})` : condition));
  return `return (\n${indent(operands.join(' &&\n'))}\n);`;
}

/** Any text as the end of an identifier, such as `PullRequest` for `pull_request`. */
export function pascalCase(text: string): string {
  const words = text.match(/[A-Za-z\d]+/g) ?? ['Value'];
  return words
    .map((word) => word[0].toUpperCase() + word.slice(1))
    .join('')
    .slice(0, 60);
}
