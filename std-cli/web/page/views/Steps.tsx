// One cut at a time, large enough to read at the saw.

import { useSignal } from "@preact/signals";
import type { Layout } from "../engine/protocol";
import { Dialog } from "./controls";
import { Drawing, type Drawn } from "./Drawing";

interface Props {
  index: number;
  layouts: Layout[];
  /** To another layout, or with none back to the plan. */
  onMove: (index?: number) => void;
}

export function Steps({ index, layouts, onMove }: Props) {
  const drawn = useSignal<Drawn>();
  const at = useSignal(0);
  const steps = drawn.value?.steps ?? [];
  const step = steps[at.value];
  const isLast = at.value + 1 === steps.length;
  const following = layouts.findIndex((layout, other) => other > index && layout.hasCuts);
  const ending = following < 0 ? "Done" : "Next layout";

  function move(by: number): void {
    if (steps[at.value + by]) at.value += by;
  }
  return (
    <Dialog
      title={layouts[index]?.heading ?? ""}
      class="steps"
      onClose={() => onMove()}
      onKeyDown={({ key }) => move({ ArrowLeft: -1, ArrowRight: 1 }[key] ?? 0)}
    >
      <Drawing layout={index} drawn={drawn} step={at.value} height={([, height]) => height} />
      <div class="step" aria-live="polite">
        <small>
          Step {at.value + 1} of {steps.length}
        </small>
        <strong>{step?.size}</strong>
        <p>{step?.sentence}</p>
      </div>
      <footer>
        <button type="button" class="large" aria-disabled={!at.value} onClick={() => move(-1)}>
          Back
        </button>
        <button
          type="button"
          class="large primary"
          autofocus
          onClick={() => (isLast ? onMove(following < 0 ? undefined : following) : move(1))}
        >
          {isLast ? ending : "Next"}
        </button>
      </footer>
    </Dialog>
  );
}
