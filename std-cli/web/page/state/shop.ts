// The shop's own settings, which are put aside while those of an opened job hold.

import type { Settings } from "../engine/protocol";
import { machineOf, TABLE_RULES } from "./machine";
import { converted } from "./units";
import { noParts, type Units, unitsOf, usualStock, type Work } from "./work";

/** What the user sets while a job is open is the shop's from then on. */
export function withOwnSettings(work: Work, own: Settings): Work {
  const shop = work.shop && {
    ...work.shop,
    changed: [...new Set([...work.shop.changed, ...Object.keys(own)])],
  };
  return { ...work, settings: { ...work.settings, ...own }, shop };
}

/** One by one, so that a text that cannot be read stays as it is and stops no other. */
async function inUnits(settings: Settings, units: Units): Promise<Settings> {
  const from = unitsOf({ settings });
  if (from === units) return settings;
  const result: Settings = {};
  for (const [name, text] of Object.entries(settings).filter(([, text]) => text)) {
    const alone = {
      parts: noParts(),
      rack: usualStock(from),
      settings: { [name]: text, units: from },
    };
    const after = await converted(alone, units).catch(() => undefined);
    result[name] = after?.settings[name] ?? text;
  }
  return { ...result, units };
}

/** In the present units, which the rack is in. */
export async function shopSettings(work: Work): Promise<Settings> {
  if (!work.shop) return work.settings;
  const aside = await inUnits(work.shop.settings, unitsOf(work));
  const laid = (names: string[]): Settings => ({
    ...aside,
    ...Object.fromEntries(names.map((name) => [name, work.settings[name] ?? ""])),
  });
  const all = laid(work.shop.changed);
  // A rule that was changed for the job's machine is not one of the shop's machine.
  return machineOf(all) === machineOf(work.settings)
    ? all
    : laid(work.shop.changed.filter((name) => !TABLE_RULES.includes(name)));
}
