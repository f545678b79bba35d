// The disk as TypeScript sees it. Every look that it takes passes through here, so what a program rests on is
// known without a model of module resolution. A Vue or Svelte component appears as a TypeScript file beside itself.
import { readdirSync, realpathSync, type Dirent } from 'node:fs';
import type { FileSystemCallbacks, FileSystemEntries } from 'typescript/fs';
import { ts } from './api.js';
import { isComponent, moduleOfComponent } from './components.js';
import { isLib, readText, statOf, withSlashes } from './files.js';
import type { Observations, Question } from './observations.js';

let current: Observations | undefined;

/** Runs `work`, and notes in `observations` all that it and TypeScript see of the disk meanwhile. */
export function observing<T>(observations: Observations, work: () => T): T {
  const outer = current;
  current = observations;
  try {
    return work();
  } finally {
    current = outer;
  }
}

function ask<T>(question: Question<T>, path: string, guard?: string): T {
  return current && !isLib(path) ? current.ask(question, path, guard) : question(path);
}

const isFileNow = (path: string): boolean => statOf(path)?.isFile() ?? false;
const isFolderNow = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

/** Whether there is a file at a path. */
export function isFile(path: string): boolean {
  return ask(isFileNow, path);
}

/** Notes files that the work at hand rests on, though it didn't read them itself. They need not exist. */
export function dependOn(files: string[]): void {
  for (const file of files) current?.read(file);
}

/** Stands for the text that the program at hand has under a name, as a key for what is worked out from it. */
export function versionOf(name: string): object | undefined {
  return current?.versionOf(fileBehind(name));
}

const examinations = new WeakMap<object, Question>();

/** Finds something out from a file's text. Only an edit that changes the finding counts as a change. */
export function examine<T>(name: string, find: (text: string | undefined) => T): T {
  if (!examinations.has(find)) examinations.set(find, (path) => find(readText(path)));
  const file = fileBehind(name);
  return ask(examinations.get(find) as Question<T>, file, file);
}

/** The name by which TypeScript knows a component. An import of `./A.vue` finds `A.vue.ts`. */
export function nameOfComponent(component: string): string {
  // In Svelte, `A.svelte.ts` may be a module of its own.
  return isFile(`${component}.ts`) ? `${component}.component.ts` : `${component}.ts`;
}

/** The file on disk that a name of TypeScript's stands for: itself, or a component. */
export function fileBehind(name: string): string {
  const component = name.replace(/(\.component)?\.tsx?$/, '');
  return component !== name && isComponent(component) && !isFile(name) && isFile(component)
    ? component
    : name;
}

/** The text that TypeScript has under a name. */
export function readSource(name: string): string | undefined {
  const file = fileBehind(name);
  const text = readText(file);
  return file === name || text === undefined ? text : moduleOfComponent(file, text);
}

/** The entries of a folder, with each component also under its name for TypeScript. */
export function listFolder(folder: string): FileSystemEntries {
  return current ? current.list(entriesNow, folder) : entriesNow(folder);
}

function entriesNow(folder: string): FileSystemEntries {
  const listing = { files: [] as string[], directories: [] as string[], symlinks: [] as string[] };
  for (const entry of readFolder(folder)) {
    const path = `${folder}/${entry.name}`;
    const target = entry.isSymbolicLink() ? statOf(path) : entry;
    if (!target?.isFile() && !target?.isDirectory()) continue;
    (target.isFile() ? listing.files : listing.directories).push(entry.name);
    if (target !== entry) listing.symlinks.push(entry.name);
    if (target.isFile() && isComponent(path))
      listing.files.push(nameOfComponent(path).slice(folder.length + 1));
  }
  return listing;
}

function readFolder(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

function realPathNow(path: string): string {
  try {
    return withSlashes(realpathSync.native(path));
  } catch {
    return path;
  }
}

/** The callbacks through which TypeScript reaches the disk. */
export function fileSystem(): FileSystemCallbacks {
  const useOS: typeof ts.serverFS.useOS = ts.serverFS.useOS;
  return {
    fileExists: (name) => isFile(name) || (name.endsWith('.ts') && fileBehind(name) !== name),
    directoryExists: (folder) => ask(isFolderNow, folder),
    getAccessibleEntries: listFolder,
    realpath(name) {
      const file = fileBehind(name);
      return ask(realPathNow, file) + name.slice(file.length);
    },
    readFile(name) {
      const file = fileBehind(name);
      if (!isLib(file)) current?.read(file);
      return file === name ? useOS : readSource(name);
    },
    stat: useOS,
    writeFile: useOS,
    removeFile: useOS,
  };
}
