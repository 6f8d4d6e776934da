// How the library understands the work, kept up to date as it changes.

import { computed, effect, signal } from "@preact/signals";
import type { Reading } from "../engine/protocol";
import { call } from "./library";
import { onNewest } from "./newest";
import { attempt } from "./notice";
import { isBlank } from "./tables";
import { activeRow, view, wantedCell, wantedSetting } from "./view";
import { entered, type Work, work } from "./work";

interface Identified extends Reading {
  /** Equal for two versions of the work only if one plan answers both. */
  identity: string;
  work: Work;
}

export const reading = signal<Identified>();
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

export async function read(work: Work): Promise<Identified> {
  const [found] = await call("read", entered(work));
  // Work may give no job and still have its plan, as when that has used up the rack.
  return { ...found, work, identity: found.job ?? JSON.stringify(entered(work)) };
}

const readNewest = onNewest(async (newest: Work) => {
  reading.value = await read(newest);
});

export function keepReading(): void {
  effect(() => {
    const newest = work.value;
    attempt(() => readNewest(newest));
  });
}

export function goToProblem(): void {
  const { table, row = 0, column = 1, setting } = reading.value?.problem ?? {};
  view.value = "list";
  if (table) wantedCell.value = { kind: table, row, column };
  wantedSetting.value = setting;
}

/** Takes the user to the reason why the work gives no job. */
export async function showProblem(): Promise<void> {
  await readNewest(work.value);
  asked.value = work.value;
  goToProblem();
}
