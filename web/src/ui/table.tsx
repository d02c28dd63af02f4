import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { Button } from "./controls";

interface TableProps {
  label: string;
  head: ComponentChildren[];
  rows: ComponentChildren[][];
  /** How many columns hold text; the others hold numbers. */
  texts?: number;
  /** How many rows show until the reader asks for all. */
  limit?: number;
}

export function Table({ label, head, rows, texts = 1, limit = 25 }: TableProps): JSX.Element {
  const [all, setAll] = useState(false);
  const align = (column: number): string | undefined => (column < texts ? undefined : "numeric");
  return (
    <div class="table">
      <table aria-label={label}>
        <thead>
          <tr>
            {head.map((cell, column) => (
              <th key={column} scope="col" class={align(column)}>
                {cell}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(all ? rows : rows.slice(0, limit)).map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column} class={align(column)}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {!all && rows.length > limit && (
        <Button look="quiet" onClick={() => setAll(true)}>
          Show all {rows.length}
        </Button>
      )}
    </div>
  );
}
