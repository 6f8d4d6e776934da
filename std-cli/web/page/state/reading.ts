// How the library understands the work, kept up to date as it changes.

import { computed, effect, signal } from "@preact/signals";
import type { Kind, Reading, Work } from "../engine/protocol";
import { call } from "../engine/workers";
import { onNewest } from "./newest";
import { attempt } from "./notice";
import { isBlank } from "./tables";
import { work } from "./work";

export const reading = signal<Reading>();
/** The row that is being typed in. */
export const activeRow = signal<{ kind: Kind; row: number }>();
/** A cell to bring into view, and perhaps to put the cursor in. */
export const wantedCell = signal<{ kind: Kind; row: number; column?: number }>();
/** The work as it was when the user last asked for its job. */
const asked = signal<Work>();

/** An unfinished row, or an empty list, is no fault until the user asks for the job. */
export const problem = computed(() => {
  const found = reading.value?.problem;
  const active = activeRow.value;
  const isTyped = active && active.kind === found?.table && active.row === found.row;
  const isEarly = isTyped || work.value.parts.rows.every(isBlank);
  return isEarly && asked.value !== work.value ? undefined : found;
});

const read = onNewest(async (newest: Work) => {
  [reading.value] = await call("read", newest);
});

export function keepReading(): void {
  effect(() => {
    const newest = work.value;
    attempt(() => read(newest));
  });
}

export function goToProblem(): void {
  const { table, row = 0, column = 1, setting } = reading.value?.problem ?? {};
  if (table) wantedCell.value = { kind: table, row, column };
  if (setting) {
    const control = document.querySelector<HTMLElement>(`[name="${setting}"]`);
    control?.closest("details")?.setAttribute("open", "");
    control?.focus();
  }
}

/** The job in JSON. If there is none, the user is taken to the reason. */
export async function requireJob(): Promise<string | undefined> {
  await read(work.value);
  asked.value = work.value;
  goToProblem();
  return reading.value?.job;
}
