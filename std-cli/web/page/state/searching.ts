// One search, from its start to the plan that it leaves in the work.

import { signal } from "@preact/signals";
import type { Overview, Report, SearchOrder } from "../engine/protocol";
import { catchUp, change, isSame } from "./history";
import { unwrap } from "./library";
import { onNewest } from "./newest";
import { notice } from "./notice";
import { candidate, mayDropPlan, overviewOf, showNewest } from "./plan";
import { platform } from "./platform";
import { setSteps, steps } from "./steps";
import { view } from "./view";
import { type Plan, work } from "./work";

/** `stop` keeps the best plan so far, and `abandon` keeps nothing. */
export const running = signal<{ stop(): void; abandon(): void; isStopping?: boolean }>();
export const shareDone = signal(0);

export interface Search {
  order: SearchOrder;
  /** Makes the work's plan of one that is found. */
  planOf(json: string): Plan;
  /** The plan that the user knew to be at stake. */
  replaces: Plan | undefined;
  /** That plan, if it is to stay unless a better one is found. */
  toBeat: Overview | undefined;
}

function isBetter({ rank }: Overview, other: Overview): boolean {
  const place = rank.findIndex((figure, index) => figure !== other.rank[index]);
  return place >= 0 && (rank[place] ?? 0) < (other.rank[place] ?? 0);
}

/** Gives the last plan, or nothing if the search is abandoned. */
function run(order: SearchOrder, watch: (json: string) => Promise<void>) {
  let worker: ReturnType<typeof platform.search> | undefined;
  const last = new Promise<string | undefined>((resolve, reject) => {
    function receive(answer: string): void {
      try {
        const { share, plan, isLast } = unwrap<Report>(answer);
        shareDone.value = share;
        if (isLast) resolve(plan);
        else if (plan) watch(plan).catch(reject);
      } catch (error) {
        reject(error);
      }
    }
    const abandon = () => resolve(undefined);
    function stop(): void {
      running.value = { stop, abandon, isStopping: true };
      worker?.stop();
    }
    running.value = { stop, abandon };
    worker = platform.search(order, receive, reject);
  });
  return last.finally(() => worker?.end());
}

export async function search({ order, planOf, replaces, toBeat }: Search): Promise<void> {
  const stepsAtStart = steps.value;
  const mayReplace = async (plan: Plan) => !toBeat || isBetter(await overviewOf(plan), toBeat);
  let isOver = false;
  const watch = onNewest(async (json: string) => {
    const plan = planOf(json);
    if ((await mayReplace(plan)) && !isOver) candidate.value = plan;
  });
  [notice.value, shareDone.value, view.value] = [undefined, 0, "layouts"];
  try {
    const json = await run(order, watch);
    isOver = true;
    if (!json) return;
    const plan = planOf(json);
    if (!(await mayReplace(plan))) {
      notice.value = { text: "The search found no better plan, so this one stays." };
      return;
    }
    catchUp();
    // Another tab may have begun to cut meanwhile.
    const isAsKnown = isSame([work.value.plan, steps.value], [replaces, stepsAtStart]);
    if (!isAsKnown && !(await mayDropPlan())) return;
    const { id } = await overviewOf(plan);
    change("Made a plan.", (work) => ({ ...work, plan }));
    // A plan that is made again has the same id, and must not seem begun.
    if (steps.value?.plan === id) setSteps(undefined, false);
  } finally {
    [isOver, candidate.value] = [true, undefined];
    await showNewest().finally(() => {
      running.value = undefined;
    });
  }
}
