// The foot of the page: what stands in the way of a plan, Plan itself, and a phone's views.

import { goToSaw } from "../state/cutting";
import { attempt } from "../state/notice";
import { isOutdated, shown } from "../state/plan";
import { plan } from "../state/planning";
import { goToProblem, problem } from "../state/reading";
import { running } from "../state/searching";
import { view } from "../state/view";
import { Button } from "./buttons";
import { labelOf } from "./fields";

export function Bar() {
  const fault = problem.value;
  const tab = (name: typeof view.value) => ({
    "aria-selected": view.value === name,
    onClick() {
      view.value = name;
    },
  });
  return (
    <div class="bar">
      <div role="alert">
        {fault && (
          <p class="problem">
            {fault.table && `${labelOf(fault.table)}: `}
            {fault.message}{" "}
            {(fault.table || fault.setting) && (
              <Button class="link" act={goToProblem}>
                Show me
              </Button>
            )}
          </p>
        )}
      </div>
      <div role="tablist" aria-label="Views">
        <button type="button" role="tab" {...tab("list")}>
          List
        </button>
        <button type="button" role="tab" {...tab("layouts")}>
          Layouts {isOutdated.value && <small class="tag outdated">old</small>}
        </button>
        <button
          type="button"
          role="tab"
          disabled={!shown.value?.overview.layouts.length || running.value !== undefined}
          onClick={() => attempt(() => goToSaw())}
        >
          Saw
        </button>
      </div>
      <Button
        class="large primary"
        title="Ctrl+Enter"
        disabled={running.value !== undefined}
        act={plan}
      >
        Plan
      </Button>
    </div>
  );
}
