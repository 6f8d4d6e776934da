// A table of cells. Only the rows in view are in the document, so a long list stays quick.

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Kind, Table } from "../engine/protocol";
import { reading } from "../state/reading";
import { columnCount } from "../state/tables";
import { activeRow, wantedCell } from "../state/view";
import { Heading } from "./Columns";
import { GridRow, ROW_HEIGHT } from "./GridRow";

/** More than the grid's height holds, with these beyond each end for Tab to reach. */
const ROWS_IN_VIEW = 24;
const SPARE_ROWS = 8;
const LEAST_ROWS = { parts: 5, stock: 2, rack: 2 };

export function Grid({ kind, table }: { kind: Kind; table: Table }) {
  const scroller = useRef<HTMLDivElement>(null);
  const scrolled = useSignal(0);
  const wanted = wantedCell.value?.kind === kind ? wantedCell.value : undefined;

  const count = Math.max(table.rows.length + 1, LEAST_ROWS[kind]);
  const top = Math.min(Math.floor(scrolled.value / ROW_HEIGHT), count - 1);
  const first = Math.max(0, top - SPARE_ROWS);
  const end = Math.min(count, top + ROWS_IN_VIEW + SPARE_ROWS);
  const fields = Array.from(
    { length: columnCount(table) },
    (_, column) => reading.value?.[kind].fields[column] ?? null,
  );

  useLayoutEffect(() => {
    const box = scroller.current;
    if (!wanted || !box) return;
    const row = Math.min(wanted.row, count - 1);
    const heading = box.querySelector("thead")?.offsetHeight ?? 0;
    const least = (row + 1) * ROW_HEIGHT + heading - box.clientHeight;
    box.scrollTop = Math.min(Math.max(box.scrollTop, least), row * ROW_HEIGHT);
    scrolled.value = box.scrollTop;
    // A row that is not there yet comes with the next render.
    if (row < first || row >= end) return;
    wantedCell.value = undefined;
    const input = box.querySelector<HTMLInputElement>(`[data-cell="${row} ${wanted.column}"]`);
    input?.focus();
    input?.select();
  });

  return (
    <div
      class="grid"
      ref={scroller}
      onScroll={({ currentTarget }) => {
        scrolled.value = currentTarget.scrollTop;
      }}
      onFocusOut={() => {
        activeRow.value = undefined;
      }}
    >
      <table aria-labelledby={`${kind}-title`} aria-rowcount={count + 1}>
        <thead>
          <tr>
            <td class="key" />
            {fields.map((field, column) => (
              <Heading key={column} kind={kind} table={table} column={column} field={field} />
            ))}
            <td class="remove" />
          </tr>
        </thead>
        <tbody>
          <tr style={{ height: `${first * ROW_HEIGHT}px` }} />
          {Array.from({ length: end - first }, (_, at) => (
            <GridRow
              key={first + at}
              kind={kind}
              rows={table.rows}
              row={first + at}
              fields={fields}
            />
          ))}
          <tr style={{ height: `${(count - end) * ROW_HEIGHT}px` }} />
        </tbody>
      </table>
    </div>
  );
}
