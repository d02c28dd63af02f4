// Addresses live in the fragment, so the page works under any path of a reverse proxy.

import { useEffect } from "preact/hooks";
import { Store } from "./store";

export interface Route {
  path: string[];
  query: URLSearchParams;
}

function current(): Route {
  const [path, query] = location.hash.slice(1).split("?");
  return { path: path.split("/").filter(Boolean), query: new URLSearchParams(query) };
}

export const route = new Store(current());
addEventListener("hashchange", () => route.set(current()));

export function go(path: string): void {
  location.hash = `#/${path}`;
}

let rewriting = 0;

/** Keeps a view's choices in its address, without a step in the browser's history. An empty value is left out. */
export function setQuery(values: Record<string, string>): void {
  const { path } = route.value;
  const query = new URLSearchParams(route.value.query);
  for (const [key, value] of Object.entries(values)) {
    if (value) query.set(key, value);
    else query.delete(key);
  }
  const next = { path, query };
  route.set(next);
  // Browsers limit how often the address may change, and a slider would exceed that.
  clearTimeout(rewriting);
  rewriting = window.setTimeout(() => {
    if (route.value === next) history.replaceState(null, "", address());
  }, 150);
}

/** The full address of the view on the screen. */
export function address(): string {
  const { path, query } = route.value;
  return new URL(`#/${path.join("/")}${query.size ? `?${query}` : ""}`, location.href).href;
}

export function useTitle(title: string): void {
  useEffect(() => {
    document.title = `${title} · poroshift`;
  }, [title]);
}
