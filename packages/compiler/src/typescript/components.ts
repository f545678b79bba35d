import type { Span } from '../contract/compilation.js';

/** A `<script>` of a component. Its span is that of its content. */
export interface ScriptBlock extends Span {
  attributes: Map<string, string>;
}

/** Whether a file is a Vue or Svelte component. */
export function isComponent(file: string): boolean {
  return file.endsWith('.vue') || file.endsWith('.svelte');
}

const OPENING = /<!--[^]*?-->|<([a-z][\w:-]*)((?:"[^"]*"|'[^']*'|[^"'<>])*)>/gi;
const ATTRIBUTE = /([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+)))?/g;
const SVELTE_BLOCKS = new Set(['script', 'style', 'svelte:head']);

/** The scripts of a component, without those in its comments, its markup and its other blocks. */
export function scriptBlocksOf(file: string, text: string): ScriptBlock[] {
  const blocks: ScriptBlock[] = [];
  const openings = new RegExp(OPENING);
  for (let match; (match = openings.exec(text));) {
    const [, tag, written] = match;
    if (!tag) continue;
    // Svelte's markup stands at the top level, and its expressions may have a `<`, or a tag in a string.
    const isMarkup =
      file.endsWith('.svelte') && (!SVELTE_BLOCKS.has(tag) || /['"`]/.test(text[match.index - 1] ?? ''));
    if (isMarkup) openings.lastIndex = match.index + 1;
    if (isMarkup || written.endsWith('/')) continue;
    const start = openings.lastIndex;
    const end = (openings.lastIndex = closingOf(tag, text, start));
    const attributes = attributesIn(written);
    const isCode = /^(module|.*(java|type)script)?$/.test(attributes.get('type') ?? '');
    if (tag === 'script' && isCode && end < text.length) blocks.push({ start, end, attributes });
  }
  return blocks;
}

/** Where an element's closing tag starts, or the end of the text. Only templates nest. */
function closingOf(tag: string, text: string, from: number): number {
  const tags =
    tag === 'template'
      ? new RegExp(`</template\\s*>|${OPENING.source}`, 'gi')
      : new RegExp(`</${tag}\\s*>`, 'gi');
  tags.lastIndex = from;
  for (let depth = 1, match; (match = tags.exec(text));) {
    if (match[0].startsWith('</') && --depth === 0) return match.index;
    if (match[1] === tag && !match[2].endsWith('/')) depth++;
  }
  return text.length;
}

function attributesIn(written: string): Map<string, string> {
  return new Map(Array.from(written.matchAll(ATTRIBUTE), ([, name, ...values]) => [name, values.join('')]));
}

/** The extension of a file in the language of some scripts. */
export function languageOf(blocks: ScriptBlock[]): 'ts' | 'tsx' | 'js' {
  const languages = blocks.map(({ attributes }) => attributes.get('lang'));
  if (languages.includes('tsx')) return 'tsx';
  return languages.includes('ts') || languages.includes('typescript') ? 'ts' : 'js';
}

/** A component with all but its scripts turned to spaces, so that each offset, line and column stays as it is. */
export function scriptsAlone(text: string, blocks: ScriptBlock[]): string {
  const blank = (from: number, to?: number): string => text.slice(from, to).replace(/[^\r\n\uFEFF]/g, ' ');
  let result = '';
  for (const { start, end } of blocks) result += `${blank(result.length, start)}${text.slice(start, end)};`;
  return result + blank(result.length);
}

/** A component as a TypeScript module: its scripts, and after them what the framework adds to their scope. */
export function moduleOfComponent(file: string, source: string): string {
  // TypeScript drops a byte-order mark only from the files that it reads itself.
  const text = source.replace(/^\uFEFF/, '');
  const blocks = scriptBlocksOf(file, text);
  const scripts = scriptsAlone(text, blocks);
  const generics = blocks.flatMap(
    ({ attributes }) => attributes.get('generic') ?? attributes.get('generics') ?? [],
  );
  return [
    scripts,
    // It declares `defineProps`, or `$state`, and their like.
    `import type {} from '${file.endsWith('.vue') ? 'vue' : 'svelte'}';`,
    ...generics.flatMap(parameterNames).map((name) => `type ${name} = unknown;`),
    ...(file.endsWith('.svelte') ? storeValuesIn(scripts) : []),
    /\bexport\s+default\b/.test(scripts) ? '' : 'export default {} as any;',
  ].join('\n');
}

const STORE_VALUE = /(?<![\w$.'"/])\$(?!(?:state|derived|effect|props|bindable|inspect|host)\b)([a-z_]\w*)/gi;

/** In Svelte, `$user` is the value of the store `user`. */
function storeValuesIn(scripts: string): string[] {
  const stores = new Set(Array.from(scripts.matchAll(STORE_VALUE), ([, store]) => store));
  return Array.from(
    stores,
    (store) =>
      `declare let $${store}: Parameters<Parameters<NonNullable<typeof ${store}>['subscribe']>[0]>[0];`,
  );
}

/** The names in a list of type parameters, such as `T extends Map<A, B>, const U`. */
function parameterNames(list: string): string[] {
  let outer = list.replaceAll('=>', '');
  for (let inner = ''; inner !== outer;) {
    inner = outer;
    outer = inner.replace(/[<({[][^<>(){}[\]]*[>)}\]]/g, '');
  }
  return outer.split(',').flatMap((parameter) => /^\s*(?:const\s+)?([\w$]+)/.exec(parameter)?.[1] ?? []);
}
