// The one document: what the user has entered, its plan, and what is cut of that.

import { computed, signal } from "@preact/signals";
import type { Entered, Settings, Table } from "../engine/protocol";
import { hasSameCells, newTable } from "./tables";

/** Stands for all the sheets of earlier plans, where a sheet's number would. */
export const EARLIER_SHEETS = 0;

export interface Plan {
  json: string;
  /** What its files are called, whatever the job is called later. */
  name: string;
  /** The identity of the work that it answers. Without this, it is the job in `json`. */
  madeFrom?: string;
  /** The numbers of the sheets that are cut, and of those that the rack has booked. */
  done: number[];
  booked: number[];
  /** One entry for each copy. */
  spoiled: { sheet: number; part: number }[];
}

export interface Work extends Entered {
  plan?: Plan;
  /** While an opened job's settings hold: those from before, and the names of any set since. */
  shop?: { settings: Settings; changed: string[] };
}

/** A common sheet and saw blade, in each unit. */
export const USUAL = {
  mm: { sheet: ["2440", "1220"], kerf: "3" },
  cm: { sheet: ["244", "122"], kerf: "0.3" },
  m: { sheet: ["2.44", "1.22"], kerf: "0.003" },
  in: { sheet: ["96", "48"], kerf: "1/8" },
};
export type Units = keyof typeof USUAL;

export function usualStock(units: Units): Table {
  const titles = ["Name", "Length", "Width", "Qty", "Material", "Cost"];
  return newTable(titles, [["", ...USUAL[units].sheet]]);
}

export function noParts(): Table {
  return newTable(["Name", "Length", "Width", "Qty", "Material", "Grain"]);
}

export function newPlan(json: string, name: string, madeFrom?: string): Plan {
  return { json, name, madeFrom, done: [], booked: [], spoiled: [] };
}

export function unitsOf({ settings }: Pick<Entered, "settings">): Units {
  return (settings.units || "mm") as Units;
}

export function hasUsualRack(work: Work): boolean {
  return hasSameCells(work.rack, usualStock(unitsOf(work)));
}

/** Without the plan, which is large. */
export function entered({ parts, stock, rack, settings }: Work): Entered {
  return { parts, stock, rack, settings };
}

export function nameOf({ parts, settings }: Entered): string {
  return settings.name?.trim() || parts.file?.name.replace(/\.\w+$/, "") || "offcut";
}

/** Only `history.ts` writes it. */
export const work = signal<Work>({
  parts: noParts(),
  rack: usualStock("mm"),
  settings: { kerf: USUAL.mm.kerf, guillotine: "yes" },
});
export const settings = computed(() => work.value.settings);
export const units = computed(() => unitsOf(work.value));
