import { keyOf } from '../../schema/element-key.js';
import type { Form } from '../../schema/schema.js';
import { isObject } from '../../values/fields.js';
import { ensure } from '../../values/graph.js';
import type { Note } from '../pass.js';
import { isKeyed } from './notes.js';

/** What has happened under one name or key of one object. */
export interface Story {
  /** What stood there before the patch and has left. A name has one such value, and a key as many as shared it. */
  origins: unknown[];
  last: Note;
}

/** The notes of a patch, sorted by object and identity. */
export interface History {
  stories: Map<object, Map<unknown, Story>>;
  /** The values that the patch put where they are, in keyed arrays. */
  arrivals: Set<unknown>;
}

/** Sorts the notes of a patch. */
export function historyOf(notes: Note[]): History {
  const history: History = { stories: new Map(), arrivals: new Set() };
  for (const note of notes) {
    const stories = ensure(history.stories, note.object, () => new Map());
    if (note.identity !== undefined && isKeyed(note.form)) addKeyed(history, stories, note);
    else if (note.isDeclared || !note.form.array) addNamed(stories, note.identity, note.identity, note);
    // Without a key, an element is known only as what took the place of another.
    else
      addNamed(stories, isObject(note.old) ? note.old : note, isObject(note.value) ? note.value : note, note);
  }
  return history;
}

function addKeyed({ arrivals }: History, stories: Map<unknown, Story>, note: Note): void {
  const story = ensure(stories, note.identity, () => ({ origins: [], last: note }));
  story.last = note;
  if (note.old !== undefined && !arrivals.delete(note.old)) story.origins.push(note.old);
  if (note.value !== undefined) arrivals.add(note.value);
}

function addNamed(stories: Map<unknown, Story>, from: unknown, to: unknown, note: Note): void {
  const origins = stories.get(from)?.origins ?? [note.old];
  stories.delete(from);
  stories.set(to, { origins, last: note });
}

/** The elements of a keyed array, by their keys. */
export function groupByKey(elements: unknown[], { key }: Form): Map<unknown, unknown[]> {
  const groups = new Map<unknown, unknown[]>();
  for (const element of elements) ensure(groups, keyOf(element, key!), () => []).push(element);
  return groups;
}

/** The elements that a keyed array had before the patch, by their keys. */
export function formerElements(
  { stories, arrivals }: History,
  array: unknown[],
  form: Form,
): Map<unknown, unknown[]> {
  const told = stories.get(array);
  const groups = groupByKey(told ? array.filter((element) => !arrivals.has(element)) : array, form);
  for (const [key, { origins, last }] of told ?? []) {
    if (last.identity !== undefined) groups.set(key, [...origins, ...(groups.get(key) ?? [])]);
  }
  return groups;
}
