// What Plan does: plans the whole job, or what is left of one that is being cut.

import { catchUp } from "./history";
import { callOnPlan } from "./library";
import { counted, notice } from "./notice";
import { whenOpened } from "./opening";
import { examine, unbooked } from "./plan";
import { ask } from "./question";
import { read, showProblem } from "./reading";
import { running, search } from "./searching";
import { EARLIER_SHEETS, entered, nameOf, newPlan, work } from "./work";

type Examined = NonNullable<Awaited<ReturnType<typeof examine>>>;

function askWhatToPlan({ plan, uncut, begun }: Examined) {
  const titles = begun.map((sheet) => sheet.title).join(", ");
  const text = [
    `Ticked as cut: ${counted(plan.done.length, "sheet")}. Still to cut: ${uncut.length}.`,
    titles && `Begun but not ticked, and so taken to be whole: ${titles}.`,
    "The rest is what is still to cut, with any spoiled, new or changed parts.",
  ];
  const [rest, all] = ["Plan the rest", "Plan all the parts again"];
  // Once a plan is finished, a list that has changed is most likely the next job.
  const answers = uncut.length + plan.spoiled.length > 0 ? { rest, all } : { all, rest };
  return ask(
    uncut.length > 0 ? "This plan is being cut" : "This plan is cut",
    text.filter(Boolean).join(" "),
    answers,
  );
}

async function prepareAndSearch(wantsRest: boolean): Promise<void> {
  await whenOpened();
  catchUp();
  const before = work.value;
  const { job, context, identity } = await read(before);
  if (!job) return showProblem();
  // A plan that cannot be read is no reason not to make another.
  const old = await examine(before).catch(() => undefined);
  const isClear = wantsRest && old?.begun.length === 0;
  const scope = !old?.isBeingCut ? "all" : isClear ? "rest" : await askWhatToPlan(old);
  if (!scope) return;

  let order = { job, context };
  let booked: number[] = [];
  let toBeat = old?.isOutdated || old?.isBeingCut ? undefined : old?.overview;
  if (old && scope === "rest") {
    const { json, done } = old.plan;
    // A sheet that is not ticked is cut again whole.
    const isCut = (sheet: number) => sheet === EARLIER_SHEETS || done.includes(sheet);
    const spoiled = old.plan.spoiled.filter(({ sheet }) => isCut(sheet)).map(({ part }) => part);
    const [rest] = await callOnPlan(json, "rest", { entered: entered(before), done, spoiled });
    if (rest.copies === 0) {
      notice.value = { text: "Nothing is left to cut." };
      return;
    }
    order = { job: rest.job, context: rest.context };
    booked = unbooked(old.plan, old.overview).length === 0 ? [EARLIER_SHEETS] : [];
    toBeat = rest.job === old.overview.job && !old.isOutdated ? old.overview : undefined;
  }
  await search({
    order: { ...order, seconds: Number(before.settings.time) || undefined },
    planOf: (json) => ({ ...newPlan(json, nameOf(before), identity), booked }),
    replaces: before.plan,
    toBeat,
  });
}

let isBusy = false;

/** A second click does nothing. */
export async function plan({ wantsRest = false } = {}): Promise<void> {
  if (isBusy || running.value) return;
  isBusy = true;
  try {
    await prepareAndSearch(wantsRest);
  } finally {
    isBusy = false;
  }
}
