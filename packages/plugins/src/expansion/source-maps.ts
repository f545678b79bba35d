import remapping from '@jridgewell/remapping';
import type { SourceMap } from '../../../compiler/src/index.js';

/** Joins the maps of two steps over one file into a map from the last output to the first input. */
export function chainMaps(later: SourceMap | string, earlier: SourceMap | string): SourceMap {
  const chained = remapping([later, earlier] as Parameters<typeof remapping>[0], () => null);
  return { ...chained } as SourceMap;
}

/** Appends a source map to code as a comment. */
export function withInlineMap(code: string, map: SourceMap): string {
  const data = Buffer.from(JSON.stringify(map)).toString('base64');
  return `${code}\n//# sourceMappingURL=data:application/json;base64,${data}\n`;
}
