// Seeded runs of random actions on the state alone.

import assert from "node:assert/strict";
import { test } from "node:test";
import { openTab } from "./tab.js";

const SEEDS = 20;
const ACTIONS = 70;

const file = (name, text) => ({
  name,
  arrayBuffer: async () => new TextEncoder().encode(text).buffer,
});
const documentOf = (tab) => JSON.parse(JSON.stringify(tab.work.value));

class Run {
  items = new Map();
  tab = openTab(this.items);
  /** Each document that the run has had, and the place of the present among them. */
  documents = [documentOf(this.tab)];
  place = 0;
  questions = [];
  /** What it has saved, to open again. */
  saved = [];

  constructor(seed, counts) {
    [this.state, this.counts] = [seed, counts];
  }

  /** A linear congruential generator. */
  below(limit) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  list() {
    const row = () =>
      `P${this.below(99)},${300 + this.below(1900)},${300 + this.below(900)},${1 + this.below(3)}`;
    return `Name,Length,Width,Qty\n${row()}\n${row()}\n`;
  }

  /** Answers each question at random, or declines it. The library may refuse, with an `Error`. */
  async perform(action) {
    this.questions = [];
    const stop = this.tab.question.subscribe((question) => {
      if (!question) return;
      this.questions.push(question.title);
      const names = Object.keys(question.answers);
      queueMicrotask(() => question.answer(this.pick([undefined, ...names, ...names])));
    });
    try {
      await action(this, this.tab);
    } catch (error) {
      if (error.constructor !== Error) throw error;
    }
    stop();
    this.tab.endTyping();
  }
}

/** A plan of the rest keeps the units of the first plan. */
const micrometres = (length, units) => Math.round(length * { mm: 1e3, cm: 1e4, in: 25_400 }[units]);

/** The copies of each size that a job is for, apart from and with those that are cut already. */
function copiesBySize({ parts, done, units }) {
  const sizes = {};
  parts.forEach(({ width, height, quantity }, index) => {
    const cut = done?.parts.find(({ part }) => part === index)?.quantity ?? 0;
    const size = [width, height].map((side) => micrometres(side, units));
    const [left = 0, all = 0] = sizes[size] ?? [];
    sizes[size] = [left + quantity, all + quantity + cut];
  });
  return sizes;
}

async function downloadAndCheck(run, tab) {
  if (!(await tab.download("json"))) return;
  const text = tab.files.pop();
  run.saved.push(file("plan.json", text));
  if (run.questions.length > 0) return void run.counts.asked++;
  await tab.saveJob();
  const [{ job }, { entered, ...wanted }] = [JSON.parse(text), JSON.parse(tab.files.pop())];
  run.counts.unasked++;
  run.counts.ofGlass += job.glass ? 1 : 0;
  // Booking changes the stock, and may use it up. A plan of the rest has less of everything.
  if (!job.done && tab.work.value.plan.booked.length === 0) return assert.deepEqual(job, wanted);
  if (!wanted.parts) return;
  assert.equal(micrometres(job.kerf, job.units), micrometres(wanted.kerf, wanted.units));
  for (const rule of ["glass", "recuts", "cut_through_defects", "pile"])
    assert.equal(job[rule], wanted[rule], rule);
  const [planned, listed] = [copiesBySize(job), copiesBySize(wanted)];
  for (const size of Object.keys({ ...planned, ...listed })) {
    const [[left, all], [count]] = [planned[size] ?? [0, 0], listed[size] ?? [0]];
    assert.ok(
      left <= count && count <= all,
      `the plan has ${left} to ${all} of ${size}, not ${count}`,
    );
  }
  run.counts.ofRest += job.done ? 1 : 0;
}

const withPlan = (act) => (run, tab) => tab.work.value.plan && act(run, tab, tab.work.value.plan);
const firstSheet = ({ json }) => (JSON.parse(json).job.done?.sheets.at(-1).number ?? 0) + 1;

const CUT_RULES = [
  ["min-waste", "25mm"],
  ["strip", "1:127mm:2286mm"],
  ["strip", "none;2:127mm"],
  ["recuts", "one"],
  ["cut-through-defects", "no"],
  ["pile", "yes"],
  ["pile", "no"],
];

/** Each with its weight. */
const CHANGES = {
  type: [2, (run, tab) => tab.type("parts", run.below(2), 3, String(1 + run.below(4)))],
  paste: [
    1,
    (run, tab) => tab.paste(`Q\t${400 + run.below(900)}\t500\t1\n`, "parts", run.below(3), 0),
  ],
  setKerf: [1, (run, tab) => tab.set("kerf", `${run.below(5)}mm`)],
  chooseMachine: [1, (run, tab) => tab.chooseMachine(run.pick(["router", "saw", "glass"]))],
  setCutRule: [2, (run, tab) => tab.set(...run.pick(CUT_RULES))],
  openList: [3, (run, tab) => tab.open(file("a.csv", run.list()), "parts")],
  openSaved: [2, (run, tab) => run.saved.length > 0 && tab.open(run.pick(run.saved), "parts")],
  saveJob: [
    1,
    (run, tab) => tab.saveJob().then(() => run.saved.push(file("a.json", tab.files.pop()))),
  ],
  startAfresh: [1, (_, tab) => tab.startAfresh()],
  chooseUnits: [1, (run, tab) => tab.chooseUnits(run.pick(["mm", "mm", "cm", "in"]))],
  editRack: [1, (run, tab) => tab.type("rack", 0, 3, String(20 + run.below(9)))],
  useRack: [1, (_, tab) => tab.planFromRack()],
  plan: [7, (_, tab) => tab.plan()],
  tick: [3, withPlan((run, tab, plan) => tab.tick(plan, firstSheet(plan), run.below(5) > 0))],
  restock: [1, (_, tab) => tab.restock()],
  download: [7, downloadAndCheck],
  // This tab hears nothing of it until its own next change.
  editInOtherTab: [1, (run) => openTab(run.items).type("parts", 0, 0, `N${run.below(99)}`)],
};

async function change(run, name) {
  const before = run.documents[run.place];
  await run.perform(CHANGES[name][1]);
  run.tab.catchUp();
  const after = documentOf(run.tab);
  assert.deepEqual(documentOf(openTab(run.items)), after, "another tab has the same");
  assert.ok(after.rack.rows.length >= before.rack.rows.length, "the rack keeps its rows");
  if (before.plan?.done.length > 0 && after.plan?.json !== before.plan.json) {
    const isFinished = before.plan.booked.length > JSON.parse(before.plan.json).sheets.length;
    assert.ok(
      run.questions.length > 0 || isFinished,
      "a plan that is being cut goes only if asked",
    );
  }
  if (run.tab.isSame(before, after)) return;
  run.documents.splice(++run.place, Infinity, after);
}

const MOVES = {
  undo(run) {
    run.tab.undo();
    run.place = Math.max(run.place - 1, 0);
  },
  redo(run) {
    run.tab.redo();
    run.place = Math.min(run.place + 1, run.documents.length - 1);
  },
  reload(run) {
    run.tab.storeHistory();
    run.tab = openTab(run.items);
  },
};

function move(run, name) {
  MOVES[name](run);
  assert.deepEqual(documentOf(run.tab), run.documents[run.place], `after ${name}`);
}

test("undo gives each earlier document, a reload the same, and no file is of another job unasked", async () => {
  const counts = { asked: 0, unasked: 0, ofRest: 0, ofGlass: 0 };
  const weighted = Object.entries(CHANGES).flatMap(([name, [weight]]) => Array(weight).fill(name));
  const names = [...weighted, "undo", "undo", "redo", "reload", "reload"];
  for (let seed = 1; seed <= SEEDS; seed++) {
    const [run, taken] = [new Run(seed, counts), []];
    try {
      while (taken.length < ACTIONS) {
        const name = taken.length === 0 ? "openList" : run.pick(names);
        taken.push(name);
        await (name in MOVES ? move : change)(run, name);
      }
      while (run.place > 0) move(run, "undo");
    } catch (error) {
      throw new Error(`seed ${seed}, after ${taken.join(" ")}: ${error.message}`, { cause: error });
    }
  }
  assert.ok(
    Object.values(counts).every((count) => count >= 3),
    JSON.stringify(counts),
  );
});
