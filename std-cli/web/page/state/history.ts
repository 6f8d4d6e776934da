// Every change to the work goes through here, so that it is stored and can be undone.

import { batch, signal } from "@preact/signals";
import { type Notice, notice } from "./notice";
import { restoreSteps } from "./steps";
import {
  firstReleaseWork,
  HISTORY,
  newerVersion,
  store,
  stored,
  storeVersion,
  type Version,
} from "./storage";
import { type Work, work } from "./work";

const MOST_STEPS = 200;
/** Of the browser's five million, for the history that outlasts a reload. */
const MOST_STORED_CHARACTERS = 1_000_000;

/** The nearest to the present comes last in each. */
export const past = signal<Version[]>([]);
export const future = signal<Version[]>([]);
let present: Version = { work: work.value, action: "" };

export function isSame(first: unknown, second: unknown): boolean {
  return first === second || JSON.stringify(first) === JSON.stringify(second);
}

function show(version: Version): void {
  present = version;
  work.value = version.work;
}

/** Says whether it differs. What is unchanged is shared with the present, which saves memory. */
function add(version: Version): boolean {
  const [old, next] = [present.work, { ...version.work }];
  const names = Object.keys({ ...old, ...next }) as (keyof Work)[];
  const unchanged = names.filter((name) => isSame(old[name], next[name]));
  if (unchanged.length === names.length) return false;
  for (const name of unchanged) Object.assign(next, { [name]: old[name] });
  batch(() => {
    if (!version.typing || version.typing !== present.typing) {
      past.value = [...past.value, present].slice(-MOST_STEPS);
    }
    future.value = [];
    notice.value = undefined;
    show({ ...version, work: next });
  });
  return true;
}

/** Takes up what other tabs have done. */
export function catchUp(): void {
  const version = newerVersion();
  if (version) add(version);
  restoreSteps();
}

let typing: { field: string; id: string } | undefined;

export function endTyping(): void {
  typing = undefined;
}

interface Change {
  /** The field that is being typed in. */
  field?: string;
  /** Whether to say what was done, and what more to say. */
  say?: boolean | Omit<Notice, "text">;
}

/** `action` is a sentence that says what was done. */
export function change(action: string, changed: (work: Work) => Work, how: Change = {}): void {
  catchUp();
  const { field, say } = how;
  if (field !== typing?.field) typing = field ? { field, id: `${Math.random()}` } : undefined;
  const isChanged = add({ work: changed(present.work), action, typing: typing?.id });
  if (isChanged) storeVersion(present);
  if (say) {
    // The second click of a double click changes nothing, and leaves the offer to undo the first.
    const canUndo = isChanged || present.action === action;
    notice.value = { text: action, canUndo, ...(say === true ? {} : say) };
  }
}

/** For a change that takes time. It starts again if the work has changed meanwhile. */
export async function changeSlowly(
  changed: (work: Work) => Promise<[Work, string, Change["say"]?] | undefined>,
): Promise<boolean> {
  for (;;) {
    catchUp();
    const before = present.work;
    const result = await changed(before);
    if (!result) return false;
    catchUp();
    if (present.work !== before) continue;
    const [after, action, say = true] = result;
    change(action, () => after, { say });
    return true;
  }
}

function move(from: typeof past, to: typeof past, said: (target: Version) => string): void {
  catchUp();
  const target = from.value.at(-1);
  if (!target) return;
  endTyping();
  batch(() => {
    notice.value = { text: said(target) };
    [from.value, to.value] = [from.value.slice(0, -1), [...to.value, present]];
    show({ ...target, typing: undefined });
  });
  storeVersion(present);
}

export function undo(): void {
  move(past, future, () => `Undone: ${present.action}`);
}

export function redo(): void {
  move(future, past, (target) => `Redone: ${target.action}`);
}

/** Each table, plan and set of settings is in `pieces` once, and a version has their indexes. */
interface StoredHistory {
  pieces: unknown[];
  /** The first of `earlier` is the present, and each list leads away from it. */
  earlier: StoredVersion[];
  later: StoredVersion[];
}
type StoredVersion = { action: string; indexes: Record<string, number> };

/** Keeps the versions nearest to the present, as far as there is room. */
export function storeHistory(): void {
  const places = new Map<unknown, number>();
  let characters = 0;
  function pack(versions: Version[]): StoredVersion[] {
    const packed = [];
    for (const { work, action } of versions) {
      const own = Object.entries(work).filter(([, piece]) => piece);
      const fresh = own.map(([, piece]) => piece).filter((piece) => !places.has(piece));
      characters += JSON.stringify(fresh).length;
      if (characters > MOST_STORED_CHARACTERS) break;
      for (const piece of fresh) places.set(piece, places.size);
      const indexes = Object.fromEntries(
        own.map(([name, piece]) => [name, places.get(piece) ?? 0]),
      );
      packed.push({ action, indexes });
    }
    return packed;
  }
  const earlier = pack([present, ...past.value.toReversed()]);
  const later = pack(future.value.toReversed());
  const history: StoredHistory = { pieces: [...places.keys()], earlier, later };
  if (!store(HISTORY, JSON.stringify(history))) store(HISTORY, undefined);
}

export function restoreWork(): void {
  const version = newerVersion();
  const { pieces = [], earlier = [], later = [] } = stored<StoredHistory>(HISTORY) ?? {};
  function unpack({ action, indexes }: StoredVersion): Version {
    const own = Object.entries(indexes).map(([name, index]) => [name, pieces[index]]);
    return { action, work: Object.fromEntries(own) };
  }
  const [last, ...before] = earlier.map(unpack);
  if (version && last) {
    [past.value, future.value] = [before.toReversed(), later.map(unpack).toReversed()];
    show(last);
    // The history is stored less often than the work, and so may end before it.
    add(version);
  } else {
    show(version ?? { work: firstReleaseWork() ?? work.value, action: "" });
  }
  restoreSteps({ withView: true });
}
