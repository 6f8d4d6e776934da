// At the saw: the steps, the sheets that are cut, spoiled parts, and booking on the rack.

import type { Overview } from "../engine/protocol";
import { change, changeSlowly } from "./history";
import { callOnPlan } from "./library";
import { counted } from "./notice";
import { examine, planToUse, sheetsOf } from "./plan";
import { read } from "./reading";
import { isAtSaw, setSteps, steps } from "./steps";
import { EARLIER_SHEETS, entered, type Plan, work } from "./work";

/** Does nothing if another plan has taken this one's place. */
function changePlan(action: string, { json }: Plan, changed: (plan: Plan) => Partial<Plan>): void {
  change(action, (work) =>
    work.plan?.json === json ? { ...work, plan: { ...work.plan, ...changed(work.plan) } } : work,
  );
}

/** A sheet that the rack has booked stays cut. */
export function tick(plan: Plan, sheet: number, isCut: boolean): void {
  changePlan(`Marked sheet ${sheet} as ${isCut ? "cut" : "not cut"}.`, plan, ({ done, booked }) => {
    const others = done.filter((other) => other !== sheet);
    const all = isCut || booked.includes(sheet) ? [...others, sheet] : others;
    return { done: all.sort((first, second) => first - second) };
  });
}

export function setSpoiled(plan: Plan, sheet: number, part: number, copies: number): void {
  changePlan("Changed the spoiled parts.", plan, ({ spoiled }) => ({
    spoiled: [
      ...spoiled.filter((copy) => copy.sheet !== sheet || copy.part !== part),
      ...Array.from({ length: copies }, () => ({ sheet, part })),
    ],
  }));
}

export function goToStep({ id }: Overview, sheet: number, step?: number): void {
  const known = steps.value?.plan === id ? steps.value.reached : {};
  const reached = step === undefined ? known : { ...known, [sheet]: step };
  setSteps({ plan: id, sheet, reached }, true);
}

export function leaveSaw(): void {
  if (isAtSaw.value) setSteps(steps.value, false);
}

/** Goes to a layout's first sheet that is not cut, or else to where the sawyer left off. */
export async function goToSaw(layout?: number): Promise<void> {
  const found = await planToUse();
  if (!found) return;
  const { overview, uncut } = found;
  const all = overview.layouts[layout ?? -1]?.sheets ?? sheetsOf(overview);
  const open = all.filter((sheet) => uncut.includes(sheet));
  const last = steps.value?.plan === overview.id ? steps.value.sheet : undefined;
  const sheet = open.find(({ number }) => number === last) ?? open[0] ?? all[0];
  if (sheet) goToStep(overview, sheet.number);
}

/** Ticks the sheet, and goes on to the next that is not cut, round to the first. */
export function finishSheet(plan: Plan, overview: Overview, sheet: number): void {
  tick(plan, sheet, true);
  goToStep(overview, sheet, 0);
  const numbers = sheetsOf(overview).map(({ number }) => number);
  const place = numbers.indexOf(sheet);
  const following = [...numbers.slice(place), ...numbers.slice(0, place)];
  const next = following.find((number) => !work.value.plan?.done.includes(number));
  if (next === undefined) leaveSaw();
  else goToStep(overview, next);
}

/** Takes the cut sheets off the rack and adds their remnants. With `isAllCut`, all are ticked first. */
export async function restock({ isAllCut = false } = {}): Promise<void> {
  await changeSlowly(async (before) => {
    const found = await examine(before);
    if (!found) return undefined;
    const all = sheetsOf(found.overview).map(({ number }) => number);
    const done = isAllCut ? all.sort((first, second) => first - second) : found.plan.done;
    const progress = { entered: entered(before), done, spoiled: [] };
    const [{ rack, notes, warnings }] = await callOnPlan(found.plan.json, "restock", progress);
    const after = { ...before, rack };
    // The plan's own booking is no change to its job.
    const madeFrom = found.isOutdated ? found.plan.madeFrom : (await read(after)).identity;
    const plan = { ...found.plan, madeFrom, done, booked: [EARLIER_SHEETS, ...done] };
    const sheets =
      done.length > 0 ? counted(done.length, "cut sheet") : "the earlier plan's sheets";
    const action = [`The rack has booked ${sheets}.`, ...warnings.slice(0, 1)].join(" ");
    return [{ ...after, plan }, action, { details: [...warnings, ...notes] }];
  });
}
