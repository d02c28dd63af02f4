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
  /** After a click. The row must offer the keyboard a control of its own. */
  onRow?: (row: number) => void;
}

/** A JSON pointer has no spaces to break at, so it breaks before each slash. */
function breakable(cell: ComponentChildren): ComponentChildren {
  if (typeof cell !== "string" || !cell.startsWith("/")) return cell;
  return cell.split(/(?=\/\w+(?:\/|$| ))/).flatMap((step, index) => [<wbr key={index} />, step]);
}

export function Table({ label, head, rows, texts = 1, limit = 25, onRow }: TableProps): JSX.Element {
  const [all, setAll] = useState(false);
  const align = (column: number): string | undefined => (column < texts ? undefined : "numeric");
  return (
    <div class="table">
      <table aria-label={label}>
        <thead>
          <tr>
            {head.map((cell, column) => (
              <th key={column} scope="col" class={align(column)}>
                {breakable(cell)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {(all ? rows : rows.slice(0, limit)).map((cells, row) => (
            <tr key={row} onClick={onRow && (() => onRow(row))}>
              {cells.map((cell, column) => (
                <td key={column} class={align(column)}>
                  {breakable(cell)}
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
