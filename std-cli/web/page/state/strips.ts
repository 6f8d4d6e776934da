// The setting `strip`, such as `1:100:3500;2:100`, as a least and a most size for each stage.

import type { Settings } from "../engine/protocol";
import { glassSizes } from "./machine";

export type Limits = [least: string, most: string];

const entriesOf = ({ strip = "" }: Settings) => strip.split(";").filter((entry) => entry.trim());
const isOf = (stage: number) => (entry: string) => entry.split(":")[0]?.trim() === `${stage}`;

/** A stage that is stated has no other limits than these. */
export function statedLimits(settings: Settings, stage: number): Limits | undefined {
  const [found, least = "", most = ""] = entriesOf(settings).find(isOf(stage))?.split(":") ?? [];
  return found === undefined ? undefined : [least, most];
}

/** Those that hold while the stage is not stated. */
export function impliedLimits(settings: Settings, stage: number): Limits {
  if (!settings.glass || entriesOf(settings).some((entry) => entry.trim() === "none")) {
    return ["", ""];
  }
  const { narrowest, widest } = glassSizes(settings);
  return [stage <= 2 ? narrowest : "", stage === 1 ? widest : ""];
}

/** The text with one limit changed. The stage's other limit stays, even if it was only implied. */
export function withLimit(settings: Settings, stage: number, side: 0 | 1, size: string): string {
  const limits = statedLimits(settings, stage) ?? impliedLimits(settings, stage);
  limits[side] = size.replace(/[:;]/g, "");
  const own = limits.some(Boolean) ? [`${stage}:${limits.join(":")}`.replace(/:$/, "")] : [];
  const entries = entriesOf(settings);
  const place = entries.findIndex(isOf(stage));
  return (place < 0 ? [...entries, ...own] : entries.toSpliced(place, 1, ...own)).join(";");
}
