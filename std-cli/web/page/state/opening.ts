// Files in, the example, and a new job. None of them takes anything off the rack unasked.

import kitchen from "../../../../docs/examples/kitchen.csv";
import type { Contents, Kind, ListChoices } from "../engine/protocol";
import { change, changeSlowly } from "./history";
import { call } from "./library";
import { askToAdd, takeList, withAdded } from "./lists";
import { notice } from "./notice";
import { mayDropPlan, overviewOf } from "./plan";
import { read } from "./reading";
import { running } from "./searching";
import { shopSettings, withOwnSettings } from "./shop";
import { hasSameCells } from "./tables";
import { converted } from "./units";
import { view } from "./view";
import {
  hasUsualRack,
  nameOf,
  newPlan,
  noParts,
  unitsOf,
  usualStock,
  type Work,
  work,
} from "./work";

export interface Source {
  name: string;
  arrayBuffer(): Promise<ArrayBuffer>;
}

/** The lists that were opened in this tab, by the id that their tables have. */
const sources = new Map<string, Source>();
let opening: Promise<unknown> = Promise.resolve();

/** Files take a moment to open, and Plan must not overtake them. */
export function whenOpened(): Promise<unknown> {
  return opening;
}

function inTurn<T>(task: () => Promise<T>): Promise<T> {
  const done = opening.then(task);
  opening = done.catch(() => {});
  return done;
}

async function readFile(file: Source, kind: Kind, how: ListChoices) {
  const [id, bytes] = [`${Math.random()}`, new Uint8Array(await file.arrayBuffer())];
  const [opened] = await call("open", { name: file.name, id, kind, ...how }, bytes);
  if (opened.type === "list") sources.set(id, file);
  return opened;
}

/** With a file's settings. What it leaves as it is keeps its lengths, in the file's units. */
async function withSettings(work: Work, { type, settings }: Contents): Promise<Work> {
  const isKept = ([name]: [string, string]) => type !== "saved" && !(name in settings);
  const kept = Object.fromEntries(Object.entries(work.settings).filter(isKept));
  const before = { ...work, settings: { ...kept, units: unitsOf(work) } };
  const after = await converted(before, unitsOf({ settings }));
  const laid = { ...after.settings, ...settings };
  return { ...after, settings: type === "saved" ? settings : laid };
}

async function withJob(work: Work, contents: Contents): Promise<Work> {
  const cleared = { ...work, parts: contents.parts ? noParts() : work.parts, stock: undefined };
  const after = await withSettings(cleared, contents);
  const isRack = contents.stock && hasSameCells(contents.stock, after.rack);
  return {
    ...after,
    parts: contents.parts ?? after.parts,
    stock: isRack ? undefined : contents.stock,
    shop: { settings: await shopSettings(work), changed: [] },
  };
}

async function withPlan(work: Work, contents: Contents, json: string): Promise<Work> {
  if (work.plan?.json === json && work.plan.madeFrom === (await read(work)).identity) return work;
  const { job } = await overviewOf(newPlan(json, ""));
  // The tables as they were typed say more than those that are made from a job.
  const after = job === (await read(work)).job ? work : await withJob(work, contents);
  const plan = newPlan(json, nameOf(after), (await read(after)).identity);
  return {
    ...after,
    plan: work.plan?.json === json ? { ...work.plan, madeFrom: plan.madeFrom } : plan,
  };
}

async function takeJob(contents: Contents, name: string): Promise<void> {
  const { plan, warnings } = contents;
  if (plan && plan !== work.value.plan?.json && !(await mayDropPlan())) return;
  if (plan) running.value?.abandon();
  await changeSlowly(async (before) => {
    const after = await (plan ? withPlan(before, contents, plan) : withJob(before, contents));
    const stock = after.stock ? ["It has its own stock, and the rack is as it was."] : [];
    return [after, [`Opened ${name}.`, ...stock, ...warnings].join(" ")];
  });
  view.value = plan ? "layouts" : "list";
}

async function takeShop(contents: Contents, name: string): Promise<void> {
  const { stock, warnings } = contents;
  const answer = stock ? await askToAdd("rack", name) : "replace";
  if (!answer) return;
  await changeSlowly(async (before) => {
    const set = withOwnSettings(await withSettings(before, contents), contents.settings);
    const [after, remarks] =
      stock && answer === "add"
        ? await withAdded(set, "rack", stock)
        : [{ ...set, rack: stock ?? set.rack }, []];
    return [after, [`Opened ${name}.`, ...remarks, ...warnings].join(" ")];
  });
}

/** `kind` is what the file is of, if it is a list. */
export function open(file: Source, kind: Kind): Promise<void> {
  return inTurn(async () => {
    const opened = await readFile(file, kind, {});
    if (opened.type === "font") {
      notice.value = {
        text: `Opened ${file.name}. PDFs have its letters until the page is closed.`,
      };
    } else if (opened.type === "list") {
      view.value = "list";
      await takeList(kind, opened.table, file.name, opened.stock);
    } else {
      await (opened.type === "shop" ? takeShop : takeJob)(opened, file.name);
    }
  });
}

/** Reads a table's own file in another way. */
export function reopen(kind: Kind, how: ListChoices): Promise<void> {
  return inTurn(async () => {
    const file = sources.get(work.value[kind]?.file?.id ?? "");
    if (!file) throw new Error("This tab no longer has that file. Open it again, and then choose.");
    const opened = await readFile(file, kind, how);
    if (opened.type !== "list") return;
    const reopened = (work: Work) => ({
      ...work,
      stock: opened.stock ?? work.stock,
      [kind]: opened.table,
    });
    change(`Opened ${file.name} again.`, reopened, { say: true });
  });
}

async function withoutJob(work: Work): Promise<Work> {
  const { name, objective, ...settings } = await shopSettings(work);
  return { parts: noParts(), rack: work.rack, settings };
}

async function mayLeaveJob(): Promise<boolean> {
  if (!(await mayDropPlan())) return false;
  running.value?.abandon();
  view.value = "list";
  return true;
}

export function startAfresh(): Promise<void> {
  return inTurn(async () => {
    if (!(await mayLeaveJob())) return;
    const action = "Began a new job, with the shop's own rules. The rack is as it was.";
    await changeSlowly(async (before) => [await withoutJob(before), action]);
  });
}

/** Says whether it was opened. */
export function openExample(): Promise<boolean> {
  return inTurn(async () => {
    const bytes = new TextEncoder().encode(kitchen);
    const [opened] = await call("open", { name: "kitchen.csv", kind: "parts" }, bytes);
    if (opened.type !== "list" || !(await mayLeaveJob())) return false;
    const example = { parts: opened.table, rack: usualStock("mm"), settings: {} };
    return changeSlowly(async (before) => {
      const { parts, rack } = await converted(example, unitsOf(before));
      // The shop's rack may have nothing to cut it from.
      const stock = hasUsualRack(before) ? undefined : rack;
      return [
        { ...(await withoutJob(before)), parts, stock },
        "Opened the example, a small kitchen.",
      ];
    });
  });
}
