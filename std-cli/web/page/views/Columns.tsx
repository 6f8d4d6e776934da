// Adding a column, and the menu above each. A native menu would act on every arrow key, and so take
// each field that it passes from another column.

import { useSignal } from "@preact/signals";
import { useMemo } from "preact/hooks";
import type { Kind, Table } from "../engine/protocol";
import { edit } from "../state/editing";
import { problem, reading } from "../state/reading";
import { titles, withColumn, withField, withoutColumn } from "../state/tables";
import { Button } from "./buttons";
import { Dialog } from "./Dialog";
import { hintOf, labelOf, NUMBERS } from "./fields";

/** Names and notes may be cut off beyond this. Nothing else ever is. */
const LONGEST_TEXT = 32;

function useMenu() {
  const isOpen = useSignal(false);
  const setOpen = (value: boolean) => () => {
    isOpen.value = value;
  };
  return { isOpen: isOpen.value, open: setOpen(true), close: setOpen(false) };
}

interface FieldsProps {
  fields: (string | null)[];
  chosen?: string | null;
  choose: (field: string | null) => void;
}

function FieldButtons({ fields, chosen = fields[0], choose }: FieldsProps) {
  function move(event: KeyboardEvent, button: HTMLElement): void {
    const { nextElementSibling: next, previousElementSibling: previous } = button;
    const other = { ArrowDown: next, ArrowRight: next, ArrowUp: previous, ArrowLeft: previous }[
      event.key
    ];
    if (other === undefined) return;
    event.preventDefault();
    if (other instanceof HTMLElement) other.focus();
  }
  return (
    <div class="choices">
      {fields.map((field) => (
        <button
          key={field}
          type="button"
          autofocus={field === chosen}
          onKeyDown={(event) => move(event, event.currentTarget)}
          onClick={({ detail }) => detail <= 1 && choose(field)}
        >
          {labelOf(field ?? "not used")}
        </button>
      ))}
    </div>
  );
}

export function AddColumn({ kind }: { kind: Kind }) {
  const { isOpen, open, close } = useMenu();
  const { menu = [], fields = {} } = reading.value?.[kind] ?? {};
  function add(field: string | null): void {
    close();
    if (field) edit("Added a column.", kind, (table) => withColumn(table, field, labelOf(field)));
  }
  return (
    <>
      <Button aria-label={`Add column to the ${kind}`} act={open}>
        Add column
      </Button>
      {isOpen && (
        <Dialog title={`Add a column to the ${kind}`} onClose={close}>
          <FieldButtons
            fields={menu.filter((field) => !Object.values(fields).includes(field))}
            choose={add}
          />
        </Dialog>
      )}
    </>
  );
}

/** Letters differ in width, so the widest text is looked for among the longest few. */
function longestTexts({ rows }: Table, column: number, field: string | null): string[] {
  const mayBeCut = field === null || field === "name" || field === "note";
  const texts = new Set(rows.map((row) => row.cells[column] ?? ""));
  const longest = [...texts].sort((first, second) => second.length - first.length).slice(0, 8);
  return mayBeCut ? longest.map((text) => text.slice(0, LONGEST_TEXT)) : longest;
}

interface HeadingProps {
  kind: Kind;
  table: Table;
  column: number;
  field: string | null;
}

export function Heading({ kind, table, column, field }: HeadingProps) {
  const { isOpen, open, close } = useMenu();
  const title = titles(table)[column];
  const longest = useMemo(() => longestTexts(table, column, field), [table, column, field]);
  const fault = problem.value;
  const isAtFault = fault?.table === kind && fault.row === undefined && fault.column === column;
  function choose(next: string | null): void {
    close();
    edit("Changed a column's meaning.", kind, (table) => withField(table, column, field, next));
  }
  function remove(): void {
    close();
    edit(`Removed column ${column + 1}.`, kind, (table) => withoutColumn(table, column), {
      say: true,
    });
  }
  const classes = [
    field ?? "unread",
    NUMBERS.has(field ?? "") && "number",
    isAtFault && "at-fault",
  ];
  return (
    <th scope="col" class={classes.filter(Boolean).join(" ")}>
      {title && title !== field && title !== labelOf(field ?? "") && (
        <small title={title}>{title}</small>
      )}
      <Button
        aria-label={`${labelOf(field ?? "not used")}, ${kind} column ${column + 1}`}
        act={open}
      >
        {labelOf(field ?? "not used")}
      </Button>
      <div class="widest" aria-hidden="true">
        {[hintOf(kind, field), ...longest].map((text, place) => (
          <i key={place} data-text={text} />
        ))}
      </div>
      {isOpen && (
        <Dialog title={`What is in column ${column + 1}?`} onClose={close}>
          <FieldButtons
            fields={[null, ...(reading.value?.[kind].menu ?? [])]}
            chosen={field}
            choose={choose}
          />
          <footer>
            <Button act={remove}>Remove the column</Button>
          </footer>
        </Dialog>
      )}
    </th>
  );
}
