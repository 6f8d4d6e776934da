// Keeps the work and its plan in the browser, so that they survive a reload.

import { effect } from "@preact/signals";
import { notice } from "./notice";
import { running, show, shown } from "./planning";
import { work } from "./work";

const WORK = "offcut.work.1";
const PLAN = "offcut.plan.1";
const DELAY_MILLISECONDS = 500;

/** A browser may forbid storage altogether. */
function stored(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

/** The old text goes first, so that a failure never leaves it to be taken for the new. */
function store(key: string, text: string | undefined): boolean {
  try {
    localStorage.removeItem(key);
    if (text) localStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

export function restoreWork(): void {
  const text = stored(WORK);
  if (text) work.value = JSON.parse(text);
}

export async function restorePlan(): Promise<void> {
  const plan = stored(PLAN);
  if (plan) await show(plan);
}

export function keepStored(): void {
  let timer: number | undefined;
  let hasWarned = false;
  function save(): void {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    // The work comes first: a plan can be made again.
    store(PLAN, undefined);
    if (store(WORK, JSON.stringify(work.value))) {
      store(PLAN, shown.value?.plan);
    } else if (!hasWarned) {
      hasWarned = true;
      notice.value = { text: "The browser cannot keep this work. Use Save job.", isError: true };
    }
  }
  effect(() => {
    void [work.value, running.value || shown.value];
    clearTimeout(timer);
    timer = setTimeout(save, DELAY_MILLISECONDS);
  });
  addEventListener("pagehide", save);
}
