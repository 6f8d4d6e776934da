// Each different sheet of the plan.

import { useSignal, useSignalEffect } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import type { Drawn, Layout } from "../engine/protocol";
import { goToSaw, tick } from "../state/cutting";
import { chooseOnLayout, markedPart } from "../state/finding";
import { isOutdated, shown } from "../state/plan";
import { running } from "../state/searching";
import { hoveredPart, wantedLayout } from "../state/view";
import type { Plan } from "../state/work";
import { Button } from "./buttons";
import { Drawing } from "./Drawing";

const PAGE = 12;

export function Layouts({ plan, layouts }: { plan: Plan; layouts: Layout[] }) {
  const page = useSignal(0);
  useSignalEffect(() => {
    if (wantedLayout.value) page.value = Math.floor(wantedLayout.value.index / PAGE);
  });
  const first = page.value * PAGE < layouts.length ? page.value * PAGE : 0;
  const end = Math.min(first + PAGE, layouts.length);
  const goTo = (index: number) => () => {
    wantedLayout.value = { index };
  };
  return (
    <>
      <div class="layouts">
        {layouts.slice(first, end).map((layout, at) => (
          <Card key={first + at} plan={plan} index={first + at} layout={layout} />
        ))}
      </div>
      {layouts.length > PAGE && (
        <nav class="pages" aria-label="Layouts">
          <Button repeats disabled={first === 0} act={goTo(first - PAGE)}>
            Earlier
          </Button>
          Layouts {first + 1} to {end} of {layouts.length}
          <Button repeats disabled={end === layouts.length} act={goTo(end)}>
            Later
          </Button>
        </nav>
      )}
    </>
  );
}

function partUnder({ target }: Event): number | undefined {
  const part = target instanceof SVGElement ? target.dataset.part : undefined;
  return part === undefined ? undefined : Number(part);
}

function Card({ plan, index, layout }: { plan: Plan; index: number; layout: Layout }) {
  const drawn = useSignal<Drawn>();
  const card = useRef<HTMLElement>(null);
  const wanted = wantedLayout.value;
  useEffect(() => {
    if (wanted?.index === index) card.current?.scrollIntoView({ block: "nearest" });
  }, [wanted, drawn.value === undefined]);

  function hover(event: PointerEvent): void {
    if (event.pointerType === "mouse") hoveredPart.value = partUnder(event);
  }
  function choose(event: MouseEvent): void {
    if (event.target instanceof SVGElement) chooseOnLayout(partUnder(event), index);
  }
  const isCut = layout.sheets.every(({ number }) => plan.done.includes(number));
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: Alt+Enter in its row chooses a part too.
    <article
      class={isCut ? "layout cut" : "layout"}
      ref={card}
      onPointerOver={hover}
      onPointerLeave={hover}
      onClick={choose}
    >
      <header>
        <h3>
          {isOutdated.value && <small class="tag outdated">out of date</small>} {layout.heading}
        </h3>
        {!running.value && <Button act={() => goToSaw(index)}>Step through</Button>}
      </header>
      <Drawing
        plan={plan.json}
        call="drawLayout"
        which={index}
        drawn={drawn}
        height={([width]) => width * (width < 480 ? 1.8 : 0.7)}
      />
      <Caption layout={layout} usual={drawn.value?.subheading} />
      {drawn.value?.otherNames.map((line) => (
        <p key={line}>{line}</p>
      ))}
      {!running.value && <Ticks plan={plan} layout={layout} />}
    </article>
  );
}

function Caption({ layout, usual }: { layout: Layout; usual?: string }) {
  const part = markedPart.value ?? -1;
  const { key, title } = shown.value?.overview.parts[part] ?? {};
  const isMarked = layout.parts.includes(part);
  return (
    <div class="caption">
      <p class={isMarked ? "covered" : ""}>{usual}</p>
      {isMarked && (
        <p class="pointed">
          <b>{key}</b> {title}
        </p>
      )}
    </div>
  );
}

function Ticks({ plan, layout }: { plan: Plan; layout: Layout }) {
  return (
    <div class="ticks">
      {layout.sheets.map(({ number, title }) => (
        <label key={number} class="tick">
          <input
            type="checkbox"
            checked={plan.done.includes(number)}
            disabled={plan.booked.includes(number)}
            onChange={(event) => tick(plan, number, event.currentTarget.checked)}
          />
          {title} is {plan.booked.includes(number) ? "booked" : "cut"}
        </label>
      ))}
    </div>
  );
}
