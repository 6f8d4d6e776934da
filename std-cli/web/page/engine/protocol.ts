// What the page and the library say to each other. The Rust side is std-cli/src/browser.

/** The stock is a job's own. The rack is the shop's, and stays from job to job. */
export type Kind = "parts" | "stock" | "rack";

export interface Row {
  cells: string[];
  /** The columns that a workbook held as numbers. */
  numbers?: number[];
  /** Those that it had merged with the cell above. */
  merged?: number[];
  /** Its index in the table's `origin`. */
  origin?: number;
}

export interface ListFile {
  name: string;
  warnings: string[];
  /** What its bytes are kept under, as long as the table is of this file alone. */
  id?: string;
  /** The one that was read, and all that the workbook has. */
  worksheet?: string;
  worksheets?: string[];
}

/** A list as it was typed, pasted or opened. Only the library knows what its cells mean. */
export interface Table {
  /** The header, and any titles above it. */
  head: Row[];
  rows: Row[];
  /** The column that the user chose for a field, or `null` to leave the field unread. */
  choices: Record<string, number | null>;
  separator?: number;
  /** The job that it was made from, which has what no column shows. */
  origin?: string;
  file?: ListFile;
  /** Whether the user chose the units while it was on the page, so that they are not in doubt. */
  hasChosenUnits?: boolean;
}

/** Each is named as the command's flag is, and holds the same text. Empty means the default. */
export type Settings = Record<string, string>;

export interface Entered {
  parts: Table;
  /** The job is cut from this if it has any, and else from the rack. */
  stock?: Table;
  rack: Table;
  settings: Settings;
}

export interface Problem {
  message: string;
  table?: Kind;
  row?: number;
  column?: number;
  setting?: string;
}

export interface TableReading {
  /** The field of each column, and all that a column may hold. */
  fields: Record<number, string>;
  menu: string[];
  notes: string[];
  warnings: Problem[];
}

export interface Reading extends Record<Kind, TableReading> {
  /** In JSON, unless there is a problem. */
  job?: string;
  /** For its search. */
  context: string;
  problem?: Problem;
  /** The row of each of the job's parts. */
  partRows: number[];
  /** The rows of parts that give none, with the reason. */
  skipped: Record<number, string>;
  copies: number;
  /** What its prices would call each band. */
  bands: string[];
}

/** Of a shop's settings, a job, a plan, or a job that the page saved. */
export interface Contents {
  type: "shop" | "job" | "saved";
  parts?: Table;
  stock?: Table;
  settings: Settings;
  plan?: string;
  warnings: string[];
}

export type Opened = { type: "font" } | { type: "list"; table: Table; stock?: Table } | Contents;

/** How to read a list. */
export interface ListChoices {
  worksheet?: string;
  encoding?: string;
}

/** Of each part, by its index. */
export type Copies = Record<number, number>;

export interface Sheet {
  /** As its page and its labels have it. */
  number: number;
  title: string;
  copies: Copies;
}

export interface Layout {
  heading: string;
  parts: number[];
  hasCuts: boolean;
  sheets: Sheet[];
}

export interface Overview {
  id: string;
  /** Of two plans of one job, the better has the lesser number where these first differ. */
  rank: number[];
  job: string;
  status: "optimal" | "feasible" | "incomplete";
  /** Each with its label, as the command prints them. */
  facts: [string, string][];
  purchases: string[];
  bands: string[];
  cutting: string[];
  groups: string[];
  /** What earlier plans have cut, if there were any. */
  cutBefore?: Copies;
  labelSheets: string[];
  missing: { part: number; what: string; reason: string; isRequired: boolean }[];
  /** What the drawings call each part, and its name and size. */
  parts: { key: string; title: string }[];
  layouts: Layout[];
  remnants: number;
  warnings: string[];
  /** Those of its sheets. */
  materials: { name?: string; hasThickness: boolean }[];
}

export interface Drawn {
  svg: string;
  subheading: string;
  otherNames: string[];
  /** The size is for the fence. */
  steps: { size?: string; sentence: string }[];
}

export type Size = [width: number, height: number];

export type Download =
  | "pdf"
  | "pdf-with-labels"
  | "labels"
  | "dxf"
  | "layout-dxf"
  | "svg"
  | "csv"
  | "remnants"
  | "gcode"
  | "json";

interface Progress {
  entered: Entered;
  /** The numbers of the sheets that are cut. */
  done: number[];
  /** The part of each copy on them that is spoiled. */
  spoiled: number[];
}

/** Each call's arguments and answer. */
export interface Calls extends PlanCalls {
  open: [{ name: string; id?: string; kind: Kind } & ListChoices, Opened];
  paste: [{ text: string; kind: Kind }, { table: Table } | { cells: string[][] }];
  read: [Entered, Reading];
  convert: [{ entered: Entered; units: string }, Entered];
  join: [
    { entered: Entered; kind: Kind; added: Table },
    { table: Table; isRewritten: boolean; warnings: string[] },
  ];
  save: [Entered, undefined];
  saveRack: [Entered, undefined];
  load: [string, undefined];
}

/** These are about the plan that was loaded last. */
export interface PlanCalls {
  overview: [Settings, Overview];
  /** `which` is a layout's index, or a sheet's number. */
  drawLayout: [{ which: number; size: Size; settings: Settings }, Drawn];
  drawSheet: PlanCalls["drawLayout"];
  render: [{ download: Download; settings: Settings }, { ending: string; warnings: string[] }];
  restock: [Progress, { rack: Table; notes: string[]; warnings: string[] }];
  rest: [Progress, { job: string; context: string; copies: number }];
}

export type Answer<T> = { Ok: T } | { Err: Problem };

export interface Report {
  share: number;
  /** In JSON, when there is a better one to show. */
  plan?: string;
  isLast: boolean;
}

export interface SearchOrder {
  job: string;
  context: string;
  seconds: number | undefined;
}

export type ToWorker =
  { wasm: Uint8Array } | { request: string; bytes: Uint8Array } | SearchOrder | "stop";

export interface FromWorker {
  /** An `Answer` in JSON. */
  answer: string;
  file?: Uint8Array<ArrayBuffer>;
}
