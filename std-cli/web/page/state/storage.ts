// Keeps the work in the browser, for the next visit and for the other tabs.

import { signal } from "@preact/signals";
import type { Settings, Table } from "../engine/protocol";
import { notice } from "./notice";
import { platform } from "./platform";
import { nameOf, newPlan, type Work } from "./work";

const WORK = "offcut.work.2";
export const HISTORY = "offcut.history.2";
export const STEPS = "offcut.steps.2";
const UNREADABLE = "offcut.unreadable";
/** Those of the first release. */
const FIRST_WORK = "offcut.work.1";
const FIRST_PLAN = "offcut.plan.1";

/** The work, with the change that led to it. */
export interface Version {
  work: Work;
  /** In words. */
  action: string;
  /** Keys that follow each other in one field are one change, and share this. */
  typing?: string;
}

/** Set for as long as the browser lacks some of the work. */
export const storageFault = signal<string>();

/** The work's text as this tab last read or wrote it. */
let known: string | undefined;

/** A browser may forbid storage altogether. */
function text(key: string): string | undefined {
  try {
    return platform.storage().getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Says whether there was room. If not, the old text stays. */
export function store(key: string, text: string | undefined): boolean {
  try {
    if (text === undefined) platform.storage().removeItem(key);
    else platform.storage().setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

export function stored<T>(key: string): T | undefined {
  try {
    return JSON.parse(text(key) ?? "") ?? undefined;
  } catch {
    return undefined;
  }
}

function isWork(work: Work | undefined): work is Work {
  const isTable = (table?: Table) => Array.isArray(table?.rows) && Array.isArray(table.head);
  return isTable(work?.parts) && isTable(work?.rack) && typeof work?.settings === "object";
}

/** What another tab or an earlier visit has stored, unless this tab has it already. */
export function newerVersion(): Version | undefined {
  const found = text(WORK);
  if (found === undefined || found === known) return undefined;
  known = found;
  const version = stored<Version>(WORK);
  if (isWork(version?.work)) return version;
  store(UNREADABLE, found);
  const fault = `The stored work cannot be read. The browser keeps its text as ${UNREADABLE}.`;
  notice.value = { text: fault, isError: true };
  return undefined;
}

/** The first release had one table of stock, which served as the rack. */
export function firstReleaseWork(): Work | undefined {
  const old = stored<{ parts: Table; stock: Table; settings: Settings }>(FIRST_WORK);
  if (!old?.settings) return undefined;
  const { parts, stock: rack, settings } = old;
  const work = { parts: { ...parts, hasChosenUnits: Boolean(settings.units) }, rack, settings };
  const plan = text(FIRST_PLAN);
  return isWork(work)
    ? { ...work, plan: plan ? newPlan(plan, nameOf(work)) : undefined }
    : undefined;
}

/** For want of room it gives up the history, then the first release's copy, and then the plan. */
export function storeVersion(version: Version): void {
  function write(work: Work): boolean {
    const written = JSON.stringify({ ...version, work });
    const isStored = store(WORK, written);
    if (isStored) known = written;
    return isStored;
  }
  const writeWithout = (key: string) => store(key, undefined) && write(version.work);
  const spare = known === undefined ? [HISTORY] : [HISTORY, FIRST_PLAN, FIRST_WORK];
  if (write(version.work) || spare.some(writeWithout)) {
    storageFault.value = undefined;
  } else if (version.work.plan && write({ ...version.work, plan: undefined })) {
    storageFault.value = "The browser has no room for this plan. Download its JSON to keep it.";
  } else {
    storageFault.value = "The browser cannot keep this work. Use Save job and Save rack.";
  }
}
