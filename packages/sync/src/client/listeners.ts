/** Functions to call when something changes. */
export class Listeners {
  /** Wrapped, so that one function can subscribe twice. */
  readonly #subscriptions = new Set<{ listener: () => void }>();

  /** Adds a listener, and gives the function that removes it. It needs no `this`. */
  readonly add = (listener: () => void): (() => void) => {
    const subscription = { listener };
    this.#subscriptions.add(subscription);
    return () => void this.#subscriptions.delete(subscription);
  };

  notify(): void {
    for (const { listener } of Array.from(this.#subscriptions)) {
      try {
        listener();
      } catch (error) {
        report(error);
      }
    }
  }
}

/** Shows the error of an application's listener, which has no caller to go to and must not stop the link. */
export function report(error: unknown): void {
  const { reportError = console.error } = globalThis as { reportError?: (error: unknown) => void };
  reportError(error);
}
