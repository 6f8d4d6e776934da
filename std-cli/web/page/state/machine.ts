// The choice of machine, which stands for several settings.

import type { Settings } from "../engine/protocol";
import { type Units, USUAL, unitsOf } from "./work";

export const MACHINES = { router: "Router or laser", saw: "Saw", glass: "Glass table" };
export type Machine = keyof typeof MACHINES;

/** A glass table gives each of these another default. */
export const TABLE_RULES = "stages first-cut min-waste strip cut-through-defects recuts pile".split(
  " ",
);

/** What the library implies for glass. They are only shown, until a limit beside one is typed. */
const GLASS_SIZES: Record<Units, { waste: string; narrowest: string; widest: string }> = {
  mm: { waste: "20", narrowest: "100", widest: "3500" },
  cm: { waste: "2", narrowest: "10", widest: "350" },
  m: { waste: "0.02", narrowest: "0.1", widest: "3.5" },
  in: { waste: "13/16", narrowest: "3 15/16", widest: "137 3/4" },
};

export function glassSizes(settings: Settings) {
  return GLASS_SIZES[unitsOf({ settings })];
}

export function machineOf({ guillotine, glass }: Settings): Machine {
  return guillotine ? (glass ? "glass" : "saw") : "router";
}

/** A glass table and a saw take over none of each other's rules, and a score has no blade's kerf. */
export function settingsFor(machine: Machine, settings: Settings): Settings {
  const isGlass = machine === "glass";
  const chosen = { guillotine: machine === "router" ? "" : "yes", glass: isGlass ? "yes" : "" };
  if (isGlass === Boolean(settings.glass)) return chosen;
  const blade = USUAL[unitsOf({ settings })].kerf;
  const [usualBefore, kerf] = isGlass ? [blade, ""] : ["", blade];
  return {
    ...Object.fromEntries(TABLE_RULES.map((name) => [name, ""])),
    ...([usualBefore, kerf].includes(settings.kerf ?? "") ? { kerf } : {}),
    ...chosen,
  };
}
