// What the user looks at. None of it is stored.

import { signal } from "@preact/signals";
import type { Kind } from "../engine/protocol";

/** A narrow screen shows one of these, and a wide one both. */
export const view = signal<"list" | "layouts">("list");
/** The row that is being typed in. */
export const activeRow = signal<{ kind: Kind; row: number }>();
/** A cell to bring into view, and perhaps to put the cursor in. */
export const wantedCell = signal<{ kind: Kind; row: number; column?: number }>();
/** The name of a setting to put the cursor in. */
export const wantedSetting = signal<string>();
/** A layout to bring into view. */
export const wantedLayout = signal<{ index: number }>();
/** The part that the user has chosen, and the one under the mouse, by their indexes in the plan. */
export const chosenPart = signal<number>();
export const hoveredPart = signal<number>();
