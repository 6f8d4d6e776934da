// Files out.

import type { Download } from "../engine/protocol";
import { catchUp } from "./history";
import { call, callOnPlan } from "./library";
import { notice } from "./notice";
import { whenOpened } from "./opening";
import { planToUse } from "./plan";
import { platform } from "./platform";
import { read } from "./reading";
import { entered, nameOf, settings, work } from "./work";

export async function saveJob(): Promise<void> {
  await whenOpened();
  catchUp();
  const saved = work.value;
  const [[, file], { job }] = await Promise.all([call("save", entered(saved)), read(saved)]);
  platform.save(`${nameOf(saved)}-job.json`, file);
  if (!job)
    notice.value = { text: "Saved as it is. The job is unfinished, so only this page opens it." };
}

export async function saveRack(): Promise<void> {
  const [, file] = await call("saveRack", entered(work.value));
  platform.save("rack.csv", file);
}

/** Says whether the file was saved. */
export async function download(what: Download): Promise<boolean> {
  const found = await planToUse();
  if (!found) return false;
  const { plan, isOutdated } = found;
  const request = { download: what, settings: settings.value };
  const [{ ending, warnings }, file] = await callOnPlan(plan.json, "render", request);
  platform.save(`${plan.name}-${isOutdated ? "outdated-" : ""}${ending}`, file);
  notice.value = warnings.length > 0 ? { text: warnings.join(" "), isError: true } : undefined;
  return true;
}
