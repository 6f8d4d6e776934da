// A whole list comes into a table, beside its rows or in their place.

import type { Kind, Table } from "../engine/protocol";
import { change, changeSlowly } from "./history";
import { call } from "./library";
import { ask } from "./question";
import { isBlank } from "./tables";
import { entered, hasUsualRack, type Work, work } from "./work";

const REWRITTEN =
  "The lists' columns differ in meaning, so rows were written anew, without what is not read.";

export function hasOwnRows(work: Work, kind: Kind): boolean {
  const rows = work[kind]?.rows ?? [];
  return !rows.every(isBlank) && !(kind === "rack" && hasUsualRack(work));
}

export async function askToAdd(kind: Kind, name: string): Promise<"add" | "replace" | undefined> {
  if (!hasOwnRows(work.value, kind)) return "replace";
  return ask(`Add or replace the ${kind}?`, `The table has rows already, and ${name} has others.`, {
    add: `Add to the ${kind}`,
    replace: `Replace the ${kind}`,
  });
}

/** Also gives what the user should know of it. */
export async function withAdded(work: Work, kind: Kind, added: Table): Promise<[Work, string[]]> {
  const [{ table, isRewritten, warnings }] = await call("join", {
    entered: entered(work),
    kind,
    added,
  });
  const said = warnings.map((warning) => `Before that: ${warning}.`);
  return [{ ...work, [kind]: table }, isRewritten ? [REWRITTEN, ...said] : []];
}

/** `stock` is what a list of parts has of it. */
export async function takeList(kind: Kind, table: Table, name: string, stock?: Table) {
  const answer = await askToAdd(kind, name);
  if (!answer) return;
  await changeSlowly(async (before) => {
    if (answer === "replace") {
      const after = { ...before, stock: stock ?? before.stock, [kind]: table };
      return [after, `Opened ${name}.`];
    }
    let [after, remarks] = await withAdded(before, kind, table);
    if (stock)
      [after] = after.stock ? await withAdded(after, "stock", stock) : [{ ...after, stock }];
    return [after, [`Added ${name}.`, ...remarks].join(" ")];
  });
}

export function planFromRack(): void {
  const action = "Removed the job's own stock. It is now cut from the rack.";
  change(action, (work) => ({ ...work, stock: undefined }), { say: true });
}

export async function moveStockToRack(): Promise<void> {
  await changeSlowly(async (before) => {
    if (!before.stock) return undefined;
    const [after, remarks] = await withAdded(before, "rack", before.stock);
    return [
      { ...after, stock: undefined },
      ["Moved the job's stock to the rack.", ...remarks].join(" "),
    ];
  });
}
