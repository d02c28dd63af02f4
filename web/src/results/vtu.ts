// Reads single arrays out of a job's VTU files with range requests, so that a field costs only its own bytes.

import { request } from "../api/client";
import { filePath } from "../api/work";

/** Three coordinates per point, and the 4 or 8 points of each cell in VTK's order. */
export interface Grid {
  points: Float64Array;
  cells: Int32Array;
}

/** Each array's first byte, and the one after its last. */
type Index = Map<string, [number, number]>;

const HEADER_BYTES = 32_768;
const CACHE_BYTES = 256e6;
const OPENING = /<AppendedData encoding="raw">\s*_/;

/** One character per byte, so that places in the text are places in the file. */
const latin1 = (bytes: ArrayBuffer): string => new TextDecoder("latin1").decode(bytes);

export function indexOf(head: ArrayBuffer): Index {
  const text = latin1(head);
  const opening = OPENING.exec(text);
  const header = text.slice(0, opening?.index);
  if (!opening || !header.includes('byte_order="LittleEndian" header_type="UInt64">')) {
    throw new Error("The field file is in a form that this page cannot read.");
  }
  const amount = (name: string): number => Number(new RegExp(`NumberOf${name}="(\\d+)"`).exec(header)?.[1]);
  const tags = [...header.matchAll(/<DataArray [^>]*? Name="([^"]+)"[^>]*? offset="(\d+)"/g)];
  const start = opening.index + opening[0].length;
  const offsets = tags.map((tag) => Number(tag[2]));
  return new Map(
    tags.map(([tag, name, offset]) => {
      // An array follows its 8-byte size and runs to the next one. The last in the file is one of point values.
      const from = Number(offset) + 8;
      const width = Number(/NumberOfComponents="(\d+)"/.exec(tag)?.[1] ?? 1);
      const next = Math.min(...offsets.filter((other) => other >= from));
      return [name, [start + from, start + (Number.isFinite(next) ? next : from + 8 * width * amount("Points"))]];
    }),
  );
}

/** The files `fields-0000.vtu` and on, or `cracks-0000.vtu` and on. */
export class Series {
  private readonly cache = new Map<string, { bytes: Promise<ArrayBuffer>; size: number }>();
  private lastGrid?: { output: number; grid: Grid };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly job: string,
    private readonly stem: "fields" | "cracks",
    private readonly signal: AbortSignal,
  ) {}

  /** Keeps the parts that were last used. */
  private part(output: number, from: number, to: number): Promise<ArrayBuffer> {
    const key = `${output} ${from} ${to}`;
    const entry = this.cache.get(key) ?? { bytes: this.fetch(output, from, to), size: to - from };
    this.cache.delete(key);
    let held = [...this.cache.values()].reduce((sum, { size }) => sum + size, entry.size);
    for (const [oldest, { size }] of this.cache) {
      if (held <= CACHE_BYTES) break;
      this.cache.delete(oldest);
      held -= size;
    }
    this.cache.set(key, entry);
    entry.bytes.catch(() => this.cache.delete(key));
    return entry.bytes;
  }

  private async fetch(output: number, from: number, to: number): Promise<ArrayBuffer> {
    const path = filePath(this.job, `${this.stem}-${String(output).padStart(4, "0")}.vtu`);
    // The browser's cache would make the requests for one file wait for each other.
    const response = await request(path, {
      headers: { Range: `bytes=${from}-${to - 1}` },
      cache: "no-store",
      signal: this.signal,
    });
    const bytes = await response.arrayBuffer();
    return response.status === 206 ? bytes : bytes.slice(from, to);
  }

  /** The names of many regions make for a long header. */
  private async header(output: number, size = HEADER_BYTES): Promise<ArrayBuffer> {
    const head = await this.part(output, 0, size);
    return head.byteLength < size || OPENING.test(latin1(head)) ? head : this.header(output, 8 * size);
  }

  private async array(output: number, name: string): Promise<ArrayBuffer> {
    const span = indexOf(await this.header(output)).get(name);
    if (!span) throw new Error(`The field file has no ${name}.`);
    return this.part(output, ...span);
  }

  async reals(output: number, name: string): Promise<Float64Array> {
    return new Float64Array(await this.array(output, name));
  }

  /** One at a time, and none that is no longer wanted, so that a slider does not fetch every output that it passes. */
  inTurn(output: number, name: string, wanted: AbortSignal): Promise<Float64Array> {
    const read = this.queue.then(() => {
      wanted.throwIfAborted();
      return this.reals(output, name);
    });
    this.queue = read.catch(() => {});
    return read;
  }

  /** The same object as the last time, if the output is. */
  async grid(output: number): Promise<Grid> {
    if (this.lastGrid?.output === output) return this.lastGrid.grid;
    const [points, cells] = await Promise.all([this.reals(output, "Points"), this.array(output, "connectivity")]);
    if (this.lastGrid?.output !== output) this.lastGrid = { output, grid: { points, cells: new Int32Array(cells) } };
    return this.lastGrid.grid;
  }
}
