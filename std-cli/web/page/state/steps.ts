// Where the sawyer is in a plan. It is stored beside the work, since a step is nothing to undo.

import { signal } from "@preact/signals";
import { STEPS, store, stored } from "./storage";

interface Steps {
  /** The id of the plan that they are of. */
  plan: string;
  /** The number of the sheet on the saw. */
  sheet: number;
  /** The index of the step that each sheet has reached. */
  reached: Record<number, number>;
}

export const steps = signal<Steps>();
export const isAtSaw = signal(false);

export function setSteps(next: Steps | undefined, isOpen: boolean): void {
  [steps.value, isAtSaw.value] = [next, isOpen];
  store(STEPS, JSON.stringify({ steps: next, isOpen }));
}

/** Another tab's view is its own. */
export function restoreSteps({ withView = false } = {}): void {
  const found = stored<{ steps?: Steps; isOpen: boolean }>(STEPS);
  if (!found) return;
  if (JSON.stringify(found.steps) !== JSON.stringify(steps.value)) steps.value = found.steps;
  if (withView) isAtSaw.value = found.isOpen;
}
