// Edits of a table. Each gives a new one, so that the old one can be brought back.

import type { Row, Table } from "../engine/protocol";

export function newTable(titles: string[], rows: string[][] = []): Table {
  return { head: [{ cells: titles }], rows: rows.map((cells) => ({ cells })), choices: {} };
}

export function titles(table: Table): string[] {
  return table.head.at(-1)?.cells ?? [];
}

export function columnCount(table: Table): number {
  return table.rows.reduce((most, row) => Math.max(most, row.cells.length), titles(table).length);
}

export function isBlank(row: Row | undefined): boolean {
  return !row?.cells.some((cell) => cell.trim());
}

export function hasSameCells(first: Table, second: Table): boolean {
  const cells = ({ head, rows, choices }: Table) =>
    JSON.stringify([[...head, ...rows].map((row) => row.cells), Object.entries(choices).sort()]);
  return cells(first) === cells(second);
}

function withTexts(row: Row | undefined, left: number, texts: string[]): Row {
  const old = row?.cells ?? [];
  const length = Math.max(old.length, left + texts.length);
  const isKept = (column: number) => texts[column - left] === undefined;
  return {
    ...row,
    cells: Array.from({ length }, (_, column) => texts[column - left] ?? old[column] ?? ""),
    numbers: row?.numbers?.filter(isKept),
    merged: row?.merged?.filter(isKept),
  };
}

/** With a block of cells written from this corner on. */
export function withCells(table: Table, top: number, left: number, block: string[][]): Table {
  const rows = [...table.rows];
  while (rows.length < top) rows.push({ cells: [] });
  block.forEach((texts, offset) => {
    rows[top + offset] = withTexts(rows[top + offset], left, texts);
  });
  return { ...table, rows };
}

/** With a title over each column that has cells, so that its menu can give it a meaning. */
export function withAllTitled(table: Table): Table {
  const header = table.head.at(-1);
  if (!header) return table;
  const from = header.cells.length;
  const added = Array.from({ length: columnCount(table) - from }, (_, at) => `#${from + at + 1}`);
  return { ...table, head: table.head.with(-1, withTexts(header, from, added)) };
}

export function withoutRow(table: Table, index: number): Table {
  return { ...table, rows: table.rows.toSpliced(index, 1) };
}

/** With a column that was read as `old` now read as `field`. `null` is no field. */
export function withField(
  table: Table,
  column: number,
  old: string | null,
  field: string | null,
): Table {
  const others = Object.entries(table.choices).filter(([, chosen]) => chosen !== column);
  const choices = Object.fromEntries(others);
  if (field) choices[field] = column;
  else if (old) choices[old] = null;
  return { ...table, choices };
}

export function withColumn(table: Table, field: string, title: string): Table {
  const column = columnCount(table);
  const header = table.head.at(-1);
  const head = header ? table.head.with(-1, withTexts(header, column, [title])) : [];
  return withField(withCells({ ...table, head }, 0, column, [[""]]), column, null, field);
}

export function withoutColumn(table: Table, index: number): Table {
  const moved = (column: number) => (column === index ? [] : [column - Number(column > index)]);
  const narrowed = (row: Row): Row => ({
    ...row,
    cells: row.cells.toSpliced(index, 1),
    numbers: row.numbers?.flatMap(moved),
    merged: row.merged?.flatMap(moved),
  });
  const choices = Object.entries(table.choices).flatMap(([field, column]) =>
    (column === null ? [null] : moved(column)).map((place) => [field, place]),
  );
  return {
    ...table,
    head: table.head.map(narrowed),
    rows: table.rows.map(narrowed),
    choices: Object.fromEntries(choices),
  };
}
