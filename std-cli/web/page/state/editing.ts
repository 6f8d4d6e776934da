// Typing and pasting in the tables and the settings.

import type { Kind, Table } from "../engine/protocol";
import { change } from "./history";
import { call } from "./library";
import { takeList } from "./lists";
import { type Machine, machineOf, settingsFor } from "./machine";
import { reading } from "./reading";
import { withOwnSettings } from "./shop";
import { isBlank, withAllTitled, withCells } from "./tables";

export function edit(
  action: string,
  kind: Kind,
  edited: (table: Table) => Table,
  how?: Parameters<typeof change>[2],
): void {
  change(action, (work) => ({ ...work, [kind]: work[kind] && edited(work[kind]) }), how);
}

/** A new part is one copy until its row says otherwise. */
function withEntered(table: Table, kind: Kind, top: number, left: number, block: string[][]) {
  const fields = Object.entries(reading.value?.parts.fields ?? {});
  const quantity = Number(fields.find(([, field]) => field === "quantity")?.[0] ?? -1);
  const filled = withCells(table, top, left, block);
  if (kind !== "parts" || quantity < 0) return filled;
  const counts = block.map((texts, offset) => {
    const isNew = isBlank(table.rows[top + offset]) && !isBlank({ cells: texts });
    return isNew && texts[quantity - left] === undefined ? ["1"] : [];
  });
  const isCounted = counts.some((texts) => texts.length > 0);
  return isCounted ? withCells(filled, top, quantity, counts) : filled;
}

export function type(kind: Kind, row: number, column: number, text: string): void {
  const typed = (table: Table) => withEntered(table, kind, row, column, [[text]]);
  edit(`Typed in row ${row + 1} of the ${kind}.`, kind, typed, {
    field: `${kind} ${row} ${column}`,
  });
}

/** Cells go in from the cursor on. A list with a header is taken as a file would be. */
export async function paste(text: string, kind: Kind, row: number, column: number): Promise<void> {
  const [pasted] = await call("paste", { text, kind });
  if ("table" in pasted) return takeList(kind, pasted.table, "the pasted list");
  const filled = (table: Table) =>
    withAllTitled(withEntered(table, kind, row, column, pasted.cells));
  edit("Pasted the cells.", kind, filled, { say: true });
}

export function set(name: string, text: string, { isTyped = false } = {}): void {
  change(
    `Set the ${name.replace(/[-=]/g, " ")}.`,
    (work) => withOwnSettings(work, { [name]: text }),
    { field: isTyped ? name : undefined },
  );
}

export function chooseMachine(machine: Machine): void {
  change("Set the machine.", (work) =>
    machine === machineOf(work.settings)
      ? work
      : withOwnSettings(work, settingsFor(machine, work.settings)),
  );
}
