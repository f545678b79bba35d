/** What this uses of the API that Babel gives a plugin. */
interface PluginAPI {
  cache: { using(key: () => boolean): unknown };
  addExternalDependency?(file: string): void;
}

/**
 * Gives a plugin a way to add to one file's `externalDependencies`, which babel-loader watches and checks
 * its disk cache against. Call it while the plugin is set up, and its result while a file is transformed.
 *
 * Babel takes dependencies only during set-up, before any file is known. But it keeps them as nested arrays
 * and flattens those as each file ends, so an array that is handed over now can be filled later.
 */
export function externalDependencies(api: PluginAPI): (files: string[]) => void {
  const pending: string[][] = [];
  // Babel refuses dependencies from a plugin that hasn't said how long it may be cached.
  api.cache.using(() => true);
  api.addExternalDependency?.(pending as unknown as string);
  return (files) => {
    // Transforms overlap, so the list is kept for the whole turn: another file may get too many, never too few.
    if (pending.push(files) === 1) setImmediate(() => (pending.length = 0));
  };
}
