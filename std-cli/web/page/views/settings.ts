// Every setting that the page shows. Its name is that of the command's flag, and the library reads,
// converts and saves it by that name.

import type { Overview, Settings } from "../engine/protocol";
import { glassSizes, machineOf } from "../state/machine";

/** Each value with its words. The first is the default. */
type Options = Record<string, string> | [string, string][];

export interface Setting {
  control: "length" | "text" | "tick" | "menu" | "switch" | "units" | "machine" | "limit";
  name: string;
  label: string;
  /** What holds while it is empty. */
  usual?: string;
  unit?: string;
  options?: [string, string][];
  /** Which size in `strip` it is: the stage, and 0 for the least or 1 for the most. */
  limit?: [stage: number, side: 0 | 1];
}

export interface Group {
  /** One with a title is folded away. */
  title?: string;
  /** Whether it is unfolded at first. */
  isOpen?: boolean;
  hint?: string;
  settings: Setting[];
}

const length = (name: string, label: string, usual: string): Setting => {
  return { control: "length", name, label, usual };
};
const text = (name: string, label: string, usual?: string, unit?: string): Setting => {
  return { control: "text", name, label, usual, unit };
};
const tick = (name: string, label: string): Setting => ({ control: "tick", name, label });
const choice = (control: "menu" | "switch") => (name: string, label: string, options: Options) => {
  return {
    control,
    name,
    label,
    options: Array.isArray(options) ? options : Object.entries(options),
  };
};
const [menu, toggle] = [choice("menu"), choice("switch")];

function sawRules(settings: Settings): Group {
  return {
    title: "First cut and stages",
    settings: [
      menu("first-cut", "First cut", {
        "": "Either way",
        horizontal: "Rip, along the length",
        vertical: "Crosscut",
      }),
      menu("stages", "Most stages", [
        ["", settings["first-cut"] ? "3, as usual with a first cut" : "As needed"],
        ["any", "Any number"],
        ["2", "2: strips, then parts"],
        ["3", "3: and one recut"],
        ["4", "4: and two recuts"],
      ]),
    ],
  };
}

/** An empty control shows what holds without it, which a glass table changes. */
function cutRules(settings: Settings): Setting[] {
  const isGlass = Boolean(settings.glass);
  const limit = (label: string, stage: number, side: 0 | 1): Setting => {
    return { control: "limit", name: "strip", label, limit: [stage, side] };
  };
  const rule = (name: string, label: string, options: Record<string, string>, usual: string) =>
    menu(name, label, { "": `${options[usual]} (usual)`, ...options });
  const recuts = { trim: "Any trimming", one: "One more cut", none: "No more cuts" };
  const crossing = { no: "Never", yes: "Allowed" };
  const order = { yes: "In the pile's order", no: "In any order" };
  return [
    limit(isGlass ? "Least strip (X)" : "Least strip", 1, 0),
    limit(isGlass ? "Most strip (X)" : "Most strip", 1, 1),
    limit(isGlass ? "Least row (Y)" : "Least row", 2, 0),
    length("min-waste", "Least waste", isGlass ? glassSizes(settings).waste : "0"),
    rule("cut-through-defects", "Cuts through defects", crossing, isGlass ? "no" : "yes"),
    rule("pile", "Take the sheets", order, isGlass ? "yes" : "no"),
    rule("recuts", "After the last stage", recuts, isGlass ? "one" : "trim"),
    text("strip", "Limits of all stages", "stage:least:most;…"),
  ];
}

const SEQUENCE_HINT = "Parts with the same text in a Sequence column come off in the order listed.";

function glassRules(settings: Settings): Group {
  return {
    title: "Rules of the glass table",
    isOpen: true,
    hint: `X scores break a sheet into strips, and Y scores a strip into rows. Grey sizes hold until you type others. ${SEQUENCE_HINT}`,
    settings: [
      ...cutRules(settings),
      menu("first-cut", "X scores run", {
        "": "Across the sheet (usual)",
        vertical: "Across the sheet",
        horizontal: "Along its length",
        either: "Either way",
      }),
      menu("stages", "Most stages", [
        ["", "3: X, Y and Z (usual)"],
        ["2", "2: X and Y"],
        ["3", "3: X, Y and Z"],
        ["4", "4: X, Y, Z and W"],
        ["any", "Any number"],
      ]),
    ],
  };
}

function machineRules(settings: Settings): Group[] {
  const machine = machineOf(settings);
  if (machine !== "saw") return machine === "glass" ? [glassRules(settings)] : [];
  const title = "Strips, waste and order";
  return [sawRules(settings), { title, hint: SEQUENCE_HINT, settings: cutRules(settings) }];
}

/** A price that is set is never hidden, even if no part has its band. */
function prices(settings: Settings, bands: string[]): Group {
  const start = "band-price=";
  const priced = Object.keys(settings).filter((name) => name.startsWith(start));
  const names = new Set([...bands.map((band) => start + band), ...priced]);
  const byLength = settings.units === "in" ? "a foot" : "a metre";
  return {
    title: "Prices for the quote",
    hint: "A sheet's price is in its row. A Group column shares the cost among cabinets or orders.",
    settings: [
      text("currency", "Currency", "such as EUR or $"),
      text("cut-price", "Each cut", "0"),
      text("cut-length-price", "Cutting", "0", byLength),
      ...[...names].map((name) =>
        text(name, `Band ${name.slice(start.length)}`, "no price", byLength),
      ),
    ],
  };
}

export function ruleGroups(settings: Settings, bands: string[]): Group[] {
  const kerf = { router: "Gap between parts", saw: "Blade kerf", glass: "Kerf, 0 for a score" };
  return [
    {
      settings: [
        { control: "machine", name: "guillotine", label: "Machine" },
        { control: "units", name: "units", label: "Units" },
        length("kerf", kerf[machineOf(settings)], "0"),
        length("trim", "Trim off each edge", "0"),
        menu("no-rotation", "Grain, unless a row says", {
          "": "Parts may turn",
          yes: "Along the length",
        }),
        menu("prefer", "At equal cost, prefer", {
          "": "A balance",
          simple: "Simple cutting",
          remnant: "A large remnant",
        }),
      ],
    },
    ...machineRules(settings),
    {
      title: "Edge banding",
      hint: "Choose Add column above the parts, and name the band on each edge that gets one.",
      settings: [
        length("band-thickness", "Band thickness", "as in its cell"),
        length("oversize", "Oversize to mill off", "0"),
        tick("finished-sizes", "My sizes include the banding: take it off"),
      ],
    },
    {
      title: "Trim by edge",
      settings: ["left", "right", "bottom", "top"].map((edge) =>
        length(`trim-${edge}`, `Trim at the ${edge}`, settings.trim || "0"),
      ),
    },
    prices(settings, bands),
    {
      title: "More settings",
      settings: [
        text("name", "Name of the job"),
        menu("objective", "Aim", {
          "": "Cut every part",
          strip: "Least length of roll",
          knapsack: "Most value from the stock",
        }),
        menu("time", "Search for", [
          ["", "The usual time"],
          ["10", "10 seconds"],
          ["60", "A minute"],
          ["600", "10 minutes"],
        ]),
        length("min-remnant", "Least remnant to keep", "100x100mm"),
        length("precision", "Show sizes to the nearest", "exact, if short"),
        length("defect-margin", "Gap around defects", "0"),
        menu("decimal", "Decimal mark", {
          "": "As the list shows",
          point: "Point: 1,200.5",
          comma: "Comma: 1.200,5",
        }),
        menu("paper", "Paper", { "": "As suits the units", a4: "A4", letter: "Letter" }),
      ],
    },
  ];
}

/** One setting is a sheet's name or a printer's size, so it has two controls. */
export function labelSettings(sheets: string[]): Setting[] {
  const words = (name: string) => name.replace("avery-", "Avery ").replace(" l", " L");
  const named = sheets.map((name): [string, string] => [name, words(name)]);
  return [
    menu("label-size", "Label sheet", [["", "As suits the paper"], ...named]),
    text("label-size", "Or a label printer's size", "such as 62x29mm"),
  ];
}

const BEAM = [
  text("power", "Power", "1000", "S word"),
  text("pierce", "Pierce for", "0", "seconds"),
  length("lead-in", "Lead-in", "none"),
  length("tabs", "Tabs, length", "none"),
  tick("dynamic-power", "Power follows the speed (M4)"),
  tick("air", "Air assist (M8)"),
];

function router(settings: Settings, materials: Overview["materials"]): Setting[] {
  // An overcut serves those of known thickness, but a depth that is set is never hidden.
  const needDepths = materials.filter(
    ({ name, hasThickness }) =>
      name && (settings[`depth=${name}`] || (materials.length > 1 && !hasThickness)),
  );
  return [
    length("overcut", "Overcut, below each sheet", "none"),
    length("depth", "Depth", "if there is no overcut"),
    ...needDepths.map(({ name }) => length(`depth=${name}`, `For ${name}, depth`, "as above")),
    text("passes", "Passes", "1"),
    text("spindle", "Spindle", "12000", "rpm, 0 for a knife"),
    text("plunge-feed", "Plunge feed", "feed ÷ 3", "mm/min"),
    length("safe-height", "Safe height", "5mm"),
    length("start-height", "Start height", "raise it by hand"),
    length("ramp", "Ramp", "none"),
    length("skin", "Onion skin", "none"),
    length("tabs", "Tabs, length x height", "none"),
  ];
}

export function toolSettings(settings: Settings, materials: Overview["materials"]): Setting[] {
  return [
    toggle("tool", "Tool", { depth: "Router or knife", beam: "Laser or plasma" }),
    text("feed", "Feed", "1000", "mm/min"),
    length("tool-width", "Width of the tool", "the gap between parts"),
    ...(settings.tool === "beam" ? BEAM : router(settings, materials)),
  ];
}
