// The part of IndexedDB that is used. The package is built without the DOM's types.

export interface Request<Result> {
  readonly result: Result;
  readonly error: unknown;
  onsuccess: (() => void) | null;
  onerror: (() => void) | null;
}

export interface ObjectStore<Value> {
  add(value: Value): Request<number>;
  getAll(range: unknown): Request<Value[]>;
  getAllKeys(range: unknown): Request<number[]>;
  clear(): Request<undefined>;
}

export interface Transaction<Value> {
  readonly error: unknown;
  oncomplete: (() => void) | null;
  onabort: (() => void) | null;
  objectStore(name: string): ObjectStore<Value>;
  commit?(): void;
}

export interface Database<Value> {
  onversionchange: (() => void) | null;
  onclose: (() => void) | null;
  createObjectStore(name: string, options: { autoIncrement: boolean }): unknown;
  transaction(store: string, mode: 'readonly' | 'readwrite'): Transaction<Value>;
  close(): void;
}

interface Globals {
  indexedDB?: {
    open<Value>(
      name: string,
      version: number,
    ): Request<Database<Value>> & { onupgradeneeded: (() => void) | null };
    deleteDatabase(name: string): Request<undefined>;
  };
  IDBKeyRange: { lowerBound(key: number, isOpen: boolean): unknown };
}

export const browser = globalThis as unknown as Globals;

export function resultOf<Result>(request: Request<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export function completionOf(transaction: Transaction<unknown>): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error ?? new Error('the transaction was aborted'));
  });
}
