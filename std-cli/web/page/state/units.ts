// A change of units, which may or may not be meant to change the sizes.

import { changeSlowly } from "./history";
import { call } from "./library";
import { ask } from "./question";
import { isBlank } from "./tables";
import {
  entered,
  hasUsualRack,
  noParts,
  type Units,
  USUAL,
  unitsOf,
  usualStock,
  type Work,
  work,
} from "./work";

export const UNIT_NAMES: Record<Units, string> = {
  mm: "millimetres",
  cm: "centimetres",
  m: "metres",
  in: "inches",
};

/** Every length stays as long as it is. */
export async function converted(work: Work, units: Units): Promise<Work> {
  if (units === unitsOf(work)) return work;
  const [result] = await call("convert", { entered: entered(work), units });
  return { ...work, ...result };
}

function hasUsualKerf(work: Work): boolean {
  return work.settings.kerf === USUAL[unitsOf(work)].kerf;
}

/** Whether the user has entered a number that a change of units might give another meaning. */
function hasOwnLengths(work: Work): boolean {
  const isPlain = ([name, text]: [string, string]) =>
    name === "kerf" || name === "name" || !/\d$/.test(text.trim());
  const hasUsualSettings = hasUsualKerf(work) && Object.entries(work.settings).every(isPlain);
  return !(work.parts.rows.every(isBlank) && !work.stock && hasUsualRack(work) && hasUsualSettings);
}

/** The rest is converted, except that the usual sheet and kerf become those of the new unit. */
async function withSameParts(work: Work, units: Units): Promise<Work> {
  const { stock, rack, settings } = await converted({ ...work, parts: noParts() }, units);
  return {
    ...work,
    stock,
    rack: hasUsualRack(work) ? usualStock(units) : rack,
    settings: hasUsualKerf(work) ? { ...settings, kerf: USUAL[units].kerf } : settings,
  };
}

function askWhatToKeep(from: Units, to: Units) {
  const { sheet, kerf } = USUAL[to];
  const usual = [
    ...(hasUsualRack(work.value) ? [`the sheet becomes ${sheet.join(" × ")}`] : []),
    ...(hasUsualKerf(work.value) ? [`the kerf becomes ${kerf}`] : []),
  ];
  const text =
    `Your numbers are now read as ${UNIT_NAMES[from]}. If the parts were meant as ${UNIT_NAMES[to]} ` +
    `all along, keep their numbers: ${[...usual, "every other length is converted"].join(", ")}.`;
  return ask(`Change to ${UNIT_NAMES[to]}`, text, {
    none: "Convert everything",
    parts: "Keep the parts' numbers",
    all: "Keep all the numbers",
  });
}

/** Choosing the units that hold already confirms them. */
export async function chooseUnits(units: Units): Promise<void> {
  const from = unitsOf(work.value);
  const isPlain = from === units || !hasOwnLengths(work.value);
  const kept = from === units ? "all" : isPlain ? "parts" : await askWhatToKeep(from, units);
  if (!kept) return;
  const ways = { none: converted, parts: withSameParts, all: async (work: Work) => work };
  await changeSlowly(async (before) => {
    const after = await ways[kept](before, units);
    const parts = { ...after.parts, hasChosenUnits: true };
    const settings = { ...after.settings, units };
    return [{ ...after, parts, settings }, `Sizes are now in ${UNIT_NAMES[units]}.`, !isPlain];
  });
}
