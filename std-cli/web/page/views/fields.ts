// What the page calls the fields of a list. The library says which there are.

import type { Kind } from "../engine/protocol";

const LABELS: Record<string, string> = {
  id: "ID",
  quantity: "Qty",
  rotation: "May turn",
  type: "Material type",
  size: "Whole size",
  match: "Grain match",
  roll: "Is roll",
  "band-bottom": "Band, bottom",
  "band-top": "Band, top",
  "band-left": "Band, left",
  "band-right": "Band, right",
};

export function labelOf(field: string): string {
  return LABELS[field] ?? field.charAt(0).toUpperCase() + field.slice(1).replace(/[-_]/g, " ");
}

/** What an empty cell means, or what could go in it. */
const HINTS: Record<"parts" | "stock", Record<string, string>> = {
  parts: {
    grain: "yes/no",
    rotation: "yes/no",
    "match-along": "length/width",
    sequence: "any order",
  },
  stock: { quantity: "any", material: "any", roll: "yes/no", defects: "40x40 at x100 y50" },
};

export function hintOf(kind: Kind, field?: string | null): string {
  return HINTS[kind === "parts" ? kind : "stock"][field ?? ""] ?? "";
}

/** Their cells are short, and line up on the right. */
export const NUMBERS = new Set(
  "length width height bar-length thickness quantity value minimum cost trim".split(" "),
);
