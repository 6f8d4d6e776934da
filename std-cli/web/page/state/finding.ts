// From a row of the list to its part on the sheets, and back.

import { computed } from "@preact/signals";
import { shown } from "./plan";
import { reading } from "./reading";
import { chosenPart, hoveredPart, view, wantedCell, wantedLayout } from "./view";

/** A chosen part stays marked, whatever passes under the mouse. */
export const markedPart = computed(() => chosenPart.value ?? hoveredPart.value);

function describeParts(job: string): string[] {
  const parts: Record<string, unknown>[] = JSON.parse(job).parts;
  return parts.map(({ quantity, min_quantity, ...rest }) => JSON.stringify(rest));
}

const plannedJob = computed(() => shown.value?.overview.job);

/** The plan's part in each row. A row that has changed or moved since has none. */
export const partOfRow = computed(() => {
  const { job, partRows = [] } = reading.value ?? {};
  const pairs = partRows.map((row, part) => [row, part] as const);
  if (!job || !plannedJob.value) return new Map<number, number>();
  if (job === plannedJob.value) return new Map(pairs);
  const [listed, planned] = [describeParts(job), describeParts(plannedJob.value)];
  return new Map(pairs.filter(([, part]) => listed[part] === planned[part]));
});

/** With a column, the cursor goes there too. */
export function goToRow(part: number, column?: number): void {
  const row = reading.value?.partRows[part];
  if (row === undefined || partOfRow.value.get(row) !== part) return;
  if (column !== undefined) view.value = "list";
  wantedCell.value = { kind: "parts", row, column };
}

export function layoutsWith(part: number): number[] {
  const layouts = shown.value?.overview.layouts ?? [];
  return layouts.flatMap((layout, index) => (layout.parts.includes(part) ? [index] : []));
}

let lastLayout = -1;

export function chooseOnLayout(part: number | undefined, layout: number): void {
  [chosenPart.value, lastLayout] = [part, layout];
  if (part !== undefined) goToRow(part);
}

/** Goes to the next layout that holds a part, and round to the first. */
export function findOnSheets(part: number): void {
  const [holding, last] = [layoutsWith(part), chosenPart.value === part ? lastLayout : -1];
  const index = holding.find((other) => other > last) ?? holding[0];
  chosenPart.value = part;
  if (index === undefined) return;
  [lastLayout, wantedLayout.value, view.value] = [index, { index }, "layouts"];
}
