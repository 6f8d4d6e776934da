// One row of a grid, and the keys that move between its cells.

import type { Kind, Row } from "../engine/protocol";
import { edit, paste, type } from "../state/editing";
import { findOnSheets, partOfRow } from "../state/finding";
import { attempt } from "../state/notice";
import { shown } from "../state/plan";
import { problem, reading } from "../state/reading";
import { isBlank, withoutRow } from "../state/tables";
import { activeRow, hoveredPart, wantedCell } from "../state/view";
import { hintOf, labelOf, NUMBERS } from "./fields";

export const ROW_HEIGHT = 34;

interface Props {
  kind: Kind;
  rows: Row[];
  row: number;
  fields: (string | null)[];
}

export function GridRow({ kind, rows, row, fields }: Props) {
  const part = kind === "parts" ? partOfRow.value.get(row) : undefined;
  const key = shown.value?.overview.parts[part ?? -1]?.key;
  const isTyped = activeRow.value?.kind === kind && activeRow.value.row === row;
  const skipped = kind === "parts" && !isTyped ? reading.value?.skipped[row] : undefined;
  const hover = (over?: number) => (event: PointerEvent) => {
    if (event.pointerType === "mouse") hoveredPart.value = over;
  };
  return (
    <tr
      class={skipped ? "skipped" : undefined}
      style={{ height: `${ROW_HEIGHT}px` }}
      title={skipped && `Skipped: ${skipped}`}
      aria-rowindex={row + 2}
      data-part={part}
      onPointerEnter={hover(part)}
      onPointerLeave={hover()}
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
        <Cell key={column} kind={kind} rows={rows} row={row} column={column} fields={fields} />
      ))}
      <td class="remove">
        {row < rows.length && (
          <button
            type="button"
            tabIndex={-1}
            aria-label={`Remove ${kind} row ${row + 1}`}
            title="Remove the row (Ctrl+Delete)"
            onClick={({ detail }) => detail <= 1 && remove(kind, row)}
          >
            ×
          </button>
        )}
      </td>
    </tr>
  );
}

function remove(kind: Kind, row: number): void {
  edit(`Removed row ${row + 1} of the ${kind}.`, kind, (table) => withoutRow(table, row), {
    say: true,
  });
}

function Cell({ kind, rows, row, column, fields }: Props & { column: number }) {
  const field = fields[column];
  const fault = problem.value;

  function press(event: KeyboardEvent, input: HTMLInputElement): void {
    // Ctrl+Enter plans.
    if (event.isComposing || (event.key === "Enter" && (event.ctrlKey || event.metaKey))) return;
    const isPlain = !event.shiftKey && !event.altKey;
    const moves: Record<string, false | [number, number]> = {
      ArrowUp: [row - 1, column],
      ArrowDown: [row + 1, column],
      ArrowLeft: isPlain && input.selectionEnd === 0 && [row, column - 1],
      ArrowRight: isPlain && input.selectionStart === input.value.length && [row, column + 1],
      Enter: [row + 1, isBlank(rows[row + 1]) ? 0 : column],
    };
    const move = moves[event.key];
    if (event.key === "Enter" && event.altKey) {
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
        placeholder={isBlank(rows[row]) ? "" : hintOf(kind, field)}
        autocomplete="off"
        spellcheck={false}
        onFocus={() => {
          activeRow.value = { kind, row };
        }}
        onInput={(event) => type(kind, row, column, event.currentTarget.value)}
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
