// One cut of one sheet at a time, large enough to read at the saw.

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { Drawn, Layout, Overview, Sheet } from "../engine/protocol";
import { finishSheet, goToStep, leaveSaw } from "../state/cutting";
import { isOutdated, sheetsOf, shown } from "../state/plan";
import { isAtSaw, steps } from "../state/steps";
import type { Plan } from "../state/work";
import { Button } from "./buttons";
import { Dialog } from "./Dialog";
import { Drawing } from "./Drawing";
import { spoiledSheet } from "./Spoiled";

export function Saw() {
  if (!isAtSaw.value || !shown.value || steps.value?.plan !== shown.value.overview.id) return null;
  const { plan, overview } = shown.value;
  const isOnSaw = (sheet: Sheet) => sheet.number === steps.value?.sheet;
  const layout = overview.layouts.find((layout) => layout.sheets.some(isOnSaw));
  const sheet = layout?.sheets.find(isOnSaw);
  return layout && sheet ? (
    <Steps key={sheet.number} {...{ plan, overview, layout, sheet }} />
  ) : null;
}

/** A browser takes the lock away whenever the page is hidden. One that has none lets the screen sleep. */
function keepScreenAwake(): () => void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  function request(): void {
    if (!document.hidden) lock = navigator.wakeLock?.request("screen").catch(() => undefined);
  }
  request();
  document.addEventListener("visibilitychange", request);
  return () => {
    document.removeEventListener("visibilitychange", request);
    lock?.then((held) => held?.release());
  };
}

interface Props {
  plan: Plan;
  overview: Overview;
  layout: Layout;
  sheet: Sheet;
}

function Steps({ plan, overview, layout, sheet }: Props) {
  useEffect(keepScreenAwake, []);
  const drawn = useSignal<Drawn>();
  const count = Math.max(drawn.value?.steps.length ?? 0, 1);
  const at = Math.min(steps.value?.reached[sheet.number] ?? 0, count - 1);
  const step = drawn.value?.steps[at];
  const parts = Object.entries(sheet.copies).map(([part, copies]) => {
    const { key, title } = overview.parts[Number(part)] ?? {};
    return `${copies} × ${key} ${title}`;
  });

  function move(by: number): void {
    if (drawn.value?.steps[at + by]) goToStep(overview, sheet.number, at + by);
  }
  function markSpoiled(): void {
    spoiledSheet.value = sheet.number;
  }
  const isCut = plan.done.includes(sheet.number);
  const place = `${layout.sheets.indexOf(sheet) + 1} of ${layout.sheets.length} alike`;
  return (
    <Dialog
      title={layout.sheets.length > 1 ? `${sheet.title}: ${place}` : sheet.title}
      class="steps"
      onClose={leaveSaw}
      onKeyDown={({ key }) => move({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0)}
    >
      <p class="stock">
        {isOutdated.value && <small class="tag outdated">out of date</small>}{" "}
        {isCut && <small class="tag">already cut</small>} {layout.heading}
      </p>
      <Drawing
        plan={plan.json}
        call="drawSheet"
        which={sheet.number}
        drawn={drawn}
        step={at}
        height={([, height]) => height}
      />
      <div class="step" aria-live="polite">
        {drawn.value && (
          <>
            <small>
              Step {at + 1} of {count} · {plan.done.length} of {sheetsOf(overview).length} cut
            </small>
            <strong>{step?.size}</strong>
            <p>
              {step?.sentence ?? `There are no saw cuts to follow. It gives ${parts.join("; ")}.`}
            </p>
          </>
        )}
      </div>
      <footer>
        <Button class="link" act={markSpoiled}>
          A part is spoiled…
        </Button>
        <Button class="large" repeats disabled={at === 0} act={() => move(-1)}>
          Back
        </Button>
        <Button
          class="large primary"
          autofocus
          repeats={at + 1 < count}
          act={() =>
            at + 1 < count ? move(1) : drawn.value && finishSheet(plan, overview, sheet.number)
          }
        >
          {at + 1 < count || !drawn.value ? "Next" : `${sheet.title} is cut`}
        </Button>
      </footer>
    </Dialog>
  );
}
