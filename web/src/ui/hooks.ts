import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";

export interface Loaded<T> {
  /** The last value, which stays while the next one loads. */
  value?: T;
  error?: Error;
  loading: boolean;
}

/** Runs `load` whenever `inputs` change, and aborts the run before. `show` passes on values before the last. */
export function useLoad<T>(
  load: (signal: AbortSignal, show: (value: T) => void) => Promise<T>,
  inputs: unknown[],
): Loaded<T> {
  const [state, setState] = useState<Omit<Loaded<T>, "loading"> & { inputs?: unknown[] }>({});
  useLayoutEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const show = (value: T): void => {
      if (!signal.aborted) setState({ value, inputs });
    };
    load(signal, show).then(show, (error: Error) => signal.aborted || setState({ error, inputs }));
    return () => controller.abort();
  }, inputs);
  const loading = !state.inputs?.every((input, index) => Object.is(input, inputs[index]));
  return { value: state.value, error: loading ? undefined : state.error, loading };
}

export function useSize(element: RefObject<HTMLElement | null>): [number, number] {
  const [size, setSize] = useState<[number, number]>([0, 0]);
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = (): void => {
      const { clientWidth: width, clientHeight: height } = target;
      setSize((old) => (old[0] === width && old[1] === height ? old : [width, height]));
    };
    const observer = new ResizeObserver(measure);
    observer.observe(target);
    measure();
    return () => observer.disconnect();
  }, []);
  return size;
}

/** Takes the files that are dropped anywhere on the page. */
export function useDrop(take: (files: File[]) => void): void {
  useEffect(() => {
    const controller = new AbortController();
    const handle = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "drop") take([...event.dataTransfer.files]);
    };
    for (const type of ["dragover", "drop"] as const) {
      addEventListener(type, handle, { capture: true, signal: controller.signal });
    }
    return () => controller.abort();
  }, [take]);
}
