// One row of a grid, and the keys that move between its cells.

import type { Kind } from "../engine/protocol";
import { paste } from "../state/files";
import { attempt } from "../state/notice";
import { findOnSheets, partOfRow, pointed, shown } from "../state/planning";
import { activeRow, problem, reading, wantedCell } from "../state/reading";
import { isBlank, withCells, withoutRow } from "../state/tables";
import { edit, work } from "../state/work";
import { HINTS, labelOf, NUMBERS } from "./fields";

export const ROW_HEIGHT = 34;

interface Props {
  kind: Kind;
  row: number;
  fields: (string | null)[];
}

export function GridRow({ kind, row, fields }: Props) {
  const { rows } = work.value[kind];
  const part = kind === "parts" ? partOfRow.value.get(row) : undefined;
  const key = shown.value?.overview.parts[part ?? -1]?.key;
  const isTyped = activeRow.value?.kind === kind && activeRow.value.row === row;
  const skipped = kind === "parts" && !isTyped ? reading.value?.skipped[row] : undefined;
  const point = () => {
    pointed.value = part;
  };
  return (
    <tr
      class={skipped ? "skipped" : undefined}
      style={{ height: `${ROW_HEIGHT}px` }}
      title={skipped && `Skipped: ${skipped}`}
      aria-rowindex={row + 2}
      data-part={part}
      onPointerEnter={point}
      onFocusIn={point}
    >
      <th scope="row" class="key">
        {part !== undefined && key ? (
          <button
            type="button"
            tabIndex={-1}
            aria-label={`Find part ${key} on the sheets`}
            onClick={() => findOnSheets(part)}
          >
            {key}
          </button>
        ) : (
          row + 1
        )}
      </th>
      {fields.map((_, column) => (
        <Cell key={column} kind={kind} row={row} column={column} fields={fields} />
      ))}
      <td class="remove">
        {row < rows.length && (
          <button
            type="button"
            tabIndex={-1}
            aria-label={`Remove ${kind} row ${row + 1}`}
            title="Remove the row (Ctrl+Delete)"
            onClick={() => remove(kind, row)}
          >
            ×
          </button>
        )}
      </td>
    </tr>
  );
}

function remove(kind: Kind, row: number): void {
  edit(kind, (table) => withoutRow(table, row), `Removed row ${row + 1}.`);
}

function Cell({ kind, row, column, fields }: Props & { column: number }) {
  const { rows } = work.value[kind];
  const field = fields[column];
  const fault = problem.value;

  function type(text: string): void {
    const quantity = kind === "parts" && isBlank(rows[row]) ? fields.indexOf("quantity") : -1;
    edit(kind, (table) => {
      // A new part is one copy until its row says otherwise.
      const counted = quantity < 0 ? table : withCells(table, row, quantity, [["1"]]);
      return withCells(counted, row, column, [[text]]);
    });
  }

  function press(event: KeyboardEvent, input: HTMLInputElement): void {
    if (event.isComposing) return;
    const isPlain = !event.shiftKey && !event.altKey;
    const moves: Record<string, false | [number, number]> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: isPlain && input.selectionEnd === 0 && [row, column - 1],
      ArrowRight: isPlain && input.selectionStart === input.value.length && [row, column + 1],
      Enter: [row + 1, isBlank(rows[row + 1]) ? 0 : column],
    };
    const move = moves[event.key];
    if (event.key === "Enter" && event.ctrlKey) {
      const part = kind === "parts" ? partOfRow.value.get(row) : undefined;
      if (part !== undefined) findOnSheets(part);
    } else if (move && move[0] >= 0) {
      wantedCell.value = { kind, row: move[0], column: move[1] };
    } else if (event.key === "Delete" && event.ctrlKey) {
      remove(kind, row);
    } else {
      return;
    }
    event.preventDefault();
  }

  return (
    <td class={field ? (NUMBERS.has(field) ? "number" : undefined) : "unread"}>
      <input
        data-cell={`${row} ${column}`}
        aria-label={`${labelOf(field ?? "not used")}, ${kind} row ${row + 1}`}
        aria-invalid={fault?.table === kind && fault.row === row && fault.column === column}
        value={rows[row]?.cells[column] ?? ""}
        placeholder={isBlank(rows[row]) ? "" : HINTS[kind][field ?? ""]}
        autocomplete="off"
        spellcheck={false}
        onFocus={() => {
          activeRow.value = { kind, row };
        }}
        onInput={(event) => type(event.currentTarget.value)}
        onKeyDown={(event) => press(event, event.currentTarget)}
        onPaste={(event) => {
          const text = event.clipboardData?.getData("text/plain") ?? "";
          if (!/[\t\n]/.test(text.trim())) return;
          event.preventDefault();
          attempt(() => paste(text, kind, row, column));
        }}
      />
    </td>
  );
}
