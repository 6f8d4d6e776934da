// The plan on show, and whether it still answers the work.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Overview, Settings } from "../engine/protocol";
import { catchUp } from "./history";
import { callOnPlan } from "./library";
import { onNewest } from "./newest";
import { attempt } from "./notice";
import { ask } from "./question";
import { read, reading } from "./reading";
import { steps } from "./steps";
import { chosenPart, hoveredPart, wantedLayout } from "./view";
import { EARLIER_SHEETS, type Plan, settings, type Work, work } from "./work";

/** The best that a running search has found. It becomes the work's only when the search ends. */
export const candidate = signal<Plan>();
export const shown = signal<{ plan: Plan; overview: Overview }>();

/** The settings that change how a plan is shown, and not which plan it is. */
const displayText = computed(() => {
  const { units, precision, "min-remnant": remnant } = settings.value;
  return JSON.stringify({ units, precision, "min-remnant": remnant });
});
export const displaySettings = computed<Settings>(() => JSON.parse(displayText.value));

export async function overviewOf({ json }: Plan): Promise<Overview> {
  const [overview] = await callOnPlan(json, "overview", displaySettings.peek());
  return overview;
}

let shownWith: Settings | undefined;

const show = onNewest(async ([plan, display]: [Plan | undefined, Settings]) => {
  const old = shown.peek();
  const isSamePlan = plan?.json === old?.plan.json;
  let overview: Overview | undefined;
  try {
    overview =
      isSamePlan && display === shownWith ? old?.overview : plan && (await overviewOf(plan));
  } finally {
    batch(() => {
      [shown.value, shownWith] = [plan && overview && { plan, overview }, display];
      if (isSamePlan) return;
      for (const mark of [chosenPart, hoveredPart, wantedLayout]) mark.value = undefined;
    });
  }
});

const wanted = computed(() => candidate.value ?? work.value.plan);

/** Settles once the screen has the newest plan. */
export function showNewest(): Promise<void> {
  return show([wanted.value, displaySettings.value]);
}

/** Whether the work has changed since the plan on show was made. */
export const isOutdated = signal(false);

function answers(plan: Plan, overview: Overview, identity: string): boolean {
  return (plan.madeFrom ?? overview.job) === identity;
}

export function keepShown(): void {
  effect(() => void attempt(showNewest));
  effect(() => {
    const [on, read] = [shown.value, reading.value];
    // Each follows a change after a delay of its own, and the mark must not flicker meanwhile.
    if (read?.work !== work.value || on?.plan !== wanted.value) return;
    isOutdated.value = on !== undefined && !answers(on.plan, on.overview, read.identity);
  });
}

export function sheetsOf(overview: Overview) {
  return overview.layouts.flatMap((layout) => layout.sheets);
}

/** The numbers of the sheets that are cut, and that the rack still has. */
export function unbooked(plan: Plan, overview: Overview): number[] {
  const cut = overview.cutBefore ? [EARLIER_SHEETS, ...plan.done] : plan.done;
  return cut.filter((sheet) => !plan.booked.includes(sheet));
}

/** What there is to know of the work's plan before acting on it. */
export async function examine(work: Work) {
  const { plan } = work;
  if (!plan) return undefined;
  const [overview, { identity }] = await Promise.all([overviewOf(plan), read(work)]);
  const reached = steps.value?.plan === overview.id ? steps.value.reached : {};
  const uncut = sheetsOf(overview).filter(({ number }) => !plan.done.includes(number));
  const begun = uncut.filter(({ number }) => reached[number]);
  const isTouched = plan.done.length + plan.spoiled.length + begun.length > 0;
  return {
    plan,
    overview,
    uncut,
    begun,
    isOutdated: !answers(plan, overview, identity),
    isBeingCut: isTouched || overview.cutBefore !== undefined,
  };
}

/** The plan, if it answers the work or the user wants it anyway. */
export async function planToUse() {
  catchUp();
  const found = await examine(work.value);
  if (!found?.isOutdated) return found;
  const answer = await ask(
    "This plan is out of date",
    "The parts, the stock or the rules have changed since it was made, and it has none of those changes.",
    { back: "Go back", use: "Use the old plan" },
  );
  return answer === "use" ? found : undefined;
}

/** Whether the plan may go. The user is asked if it is half cut, or cut and not booked. */
export async function mayDropPlan(): Promise<boolean> {
  const found = await examine(work.value).catch(() => undefined);
  if (!found?.isBeingCut) return true;
  const left = unbooked(found.plan, found.overview);
  if (found.uncut.length + left.length + found.plan.spoiled.length === 0) return true;
  const answer = await ask(
    "This plan is being cut",
    left.length > 0
      ? "It has cut sheets that are not yet booked on the rack. Only Undo would bring them back."
      : "It has parts that are still to cut. Only Undo would bring back its ticks.",
    { back: "Keep the plan", drop: "Leave the plan" },
  );
  return answer === "drop";
}
