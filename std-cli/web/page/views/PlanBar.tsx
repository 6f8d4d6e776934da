import { planWhenOpen } from "../state/files";
import { attempt } from "../state/notice";
import { running } from "../state/planning";
import { goToProblem, problem } from "../state/reading";

import { labelOf } from "./fields";

export function PlanBar() {
  const search = running.value;
  const fault = problem.value;
  return (
    <div class="plan-bar">
      <div role="alert">
        {fault && (
          <p class="problem">
            {fault.table && `${labelOf(fault.table)}: `}
            {fault.message}{" "}
            {(fault.table || fault.setting) && (
              <button type="button" class="link" onClick={goToProblem}>
                Show me
              </button>
            )}
          </p>
        )}
      </div>
      <button
        type="button"
        class={search ? "large" : "large primary"}
        disabled={search?.isStopping}
        onClick={search?.stop ?? (() => attempt(planWhenOpen))}
      >
        {search ? "Stop" : "Plan"}
      </button>
    </div>
  );
}
