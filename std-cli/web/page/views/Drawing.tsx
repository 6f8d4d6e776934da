// The library's drawing of a layout or a sheet, at the size of the box that it is in.

import { type Signal, useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Drawn, Size } from "../engine/protocol";
import { callOnPlan } from "../state/library";
import { attempt } from "../state/notice";
import { displaySettings } from "../state/plan";

interface Props {
  /** The plan, in JSON. */
  plan: string;
  call: "drawLayout" | "drawSheet";
  which: number;
  /** The most height for a box of this size. */
  height: (box: Size) => number;
  drawn: Signal<Drawn | undefined>;
  /** The step to highlight. */
  step?: number;
}

export function Drawing({ plan, call, which, height, drawn, step }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const size = useSignal<Size>();
  const settings = displaySettings.value;
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { width = 0, height: own = 0 } = entry?.contentRect ?? {};
      if (width > 0) size.value = [Math.floor(width), Math.floor(height([width, own]))];
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    attempt(async () => {
      if (!size.value) return;
      [drawn.value] = await callOnPlan(plan, call, { which, size: size.value, settings });
    });
  }, [plan, which, size.value?.join(), settings]);

  useLayoutEffect(() => {
    // The drawing states no size of its own.
    const image = box.current?.querySelector("svg");
    image?.setAttribute("width", String(image.viewBox.baseVal.width));
    for (const group of box.current?.querySelectorAll<SVGElement>("[data-step]") ?? []) {
      group.style.display = group.dataset.step === String(step) ? "inline" : "none";
    }
  }, [step, drawn.value]);

  // The library escapes every name, and the page's policy runs no script but its own.
  const svg = { __html: drawn.value?.svg ?? "" };
  return <div class="drawing" ref={box} dangerouslySetInnerHTML={svg} />;
}
