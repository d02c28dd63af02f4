// Reads the crack columns out of `cracks.csv`, which a job writes even if it was asked for no VTU files.

import { request } from "../api/client";
import type { Contents } from "../api/types";
import { filePath } from "../api/work";

/** A table has no index, so it is fetched whole. */
export const LARGEST_TABLE_BYTES = 100e6;

/** The header and the rows. Only names are ever quoted, and they may hold commas and line breaks, so they are dropped. */
export function rowsOf(text: string): string[] {
  return text.replace(/"[^"]*"/g, "").split(/\r?\n/);
}

/** As a VTU file holds it: point by point, with the components together. The rows go output by output. */
export function columnOf(
  rows: string[],
  contents: Pick<Contents, "cracks" | "crack_columns">,
  output: number,
  name: string,
): Float64Array {
  const headings = rows[0].split(",").map((heading) => heading.split(" [")[0]);
  const components = contents.crack_columns.find((column) => column.name === name)?.components ?? [""];
  const places = components.map((suffix) => headings.indexOf(suffix ? `${name}_${suffix}` : name));
  if (places.includes(-1)) throw new Error(`The table of the cracks has no ${name}.`);
  const count = contents.cracks.points.length;
  const values = rows.slice(1 + output * count, 1 + (output + 1) * count).flatMap((row) => {
    const cells = row.split(",");
    return places.map((place) => Number.parseFloat(cells[place]));
  });
  return Float64Array.from(values);
}

export class CrackTable {
  private rows?: Promise<string[]>;

  constructor(
    private readonly job: string,
    private readonly contents: Contents,
    private readonly signal: AbortSignal,
  ) {}

  private async fetch(): Promise<string[]> {
    try {
      return rowsOf(await (await request(filePath(this.job, "cracks.csv"), { signal: this.signal })).text());
    } catch (error) {
      this.rows = undefined;
      throw error;
    }
  }

  async inTurn(output: number, name: string, wanted: AbortSignal): Promise<Float64Array> {
    this.rows ??= this.fetch();
    const rows = await this.rows;
    wanted.throwIfAborted();
    return columnOf(rows, this.contents, output, name);
  }
}
