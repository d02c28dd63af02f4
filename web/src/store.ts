// State that outlives a page.

import { useLayoutEffect, useState } from "preact/hooks";

export class Store<T> {
  readonly listeners = new Set<(value: T) => void>();

  constructor(public value: T) {}

  set(value: T): void {
    if (value === this.value) return;
    this.value = value;
    for (const listener of [...this.listeners]) listener(value);
  }

  /** Resolves at the next change. */
  changed(): Promise<void> {
    return new Promise((resolve) => {
      const listener = (): void => {
        this.listeners.delete(listener);
        resolve();
      };
      this.listeners.add(listener);
    });
  }
}

export function useStore<T>(store: Store<T>): T {
  const [, setSeen] = useState(store.value);
  useLayoutEffect(() => {
    setSeen(store.value);
    store.listeners.add(setSeen);
    return () => {
      store.listeners.delete(setSeen);
    };
  }, [store]);
  return store.value;
}

type Storage = "localStorage" | "sessionStorage";

export function recall(storage: Storage, key: string): string | null {
  try {
    return window[storage].getItem(`poroshift.${key}`);
  } catch {
    return null;
  }
}

/** False if the browser's storage is full or forbidden. Null forgets. */
export function remember(storage: Storage, key: string, value: string | null): boolean {
  try {
    // Removed first, so that a refused value leaves no older one in its place.
    window[storage].removeItem(`poroshift.${key}`);
    if (value !== null) window[storage].setItem(`poroshift.${key}`, value);
    return true;
  } catch {
    return false;
  }
}
