import type { ComponentChildren, JSX } from "preact";
import { useEffect } from "preact/hooks";
import { Store, useStore } from "../store";
import { count } from "./format";

interface Titled {
  title: string;
  children?: ComponentChildren;
}

export function Empty({ title, children }: Titled): JSX.Element {
  return (
    <div class="empty">
      <h2>{title}</h2>
      <div>{children}</div>
    </div>
  );
}

export function Loading(): JSX.Element {
  return (
    <p class="empty loading" role="status">
      Loading…
    </p>
  );
}

export function Notice({ tone, title, children }: Titled & { tone: "bad" | "warn" | "good" | "plain" }): JSX.Element {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : undefined}>
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

export function Warnings({ warnings }: { warnings: string[] }): JSX.Element | null {
  if (!warnings.length) return null;
  return (
    <Notice tone="warn" title={count(warnings.length, "warning")}>
      <ul>
        {warnings.map((warning) => (
          <li key={warning}>{warning}</li>
        ))}
      </ul>
    </Notice>
  );
}

export function Card({ title, tools, children }: Titled & { tools?: ComponentChildren }): JSX.Element {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}

const message = new Store<{ text: string; bad: boolean } | null>(null);

export function tell(text: string): void {
  message.set({ text, bad: false });
}

/** Runs what a click asked for, and says so if it fails. */
export async function act(action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    message.set({ text: (error as Error).message, bad: true });
  }
}

export function Toast(): JSX.Element {
  const shown = useStore(message);
  useEffect(() => {
    const timer = setTimeout(() => message.set(null), shown?.bad ? 12_000 : 4000);
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="toast" role="status">
      {shown && <p class={shown.bad ? "bad" : ""}>{shown.text}</p>}
    </div>
  );
}
