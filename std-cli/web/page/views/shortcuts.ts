// The keys that work all over the page.

import { redo, undo } from "../state/history";
import { attempt } from "../state/notice";
import { plan } from "../state/planning";
import { question } from "../state/question";

/** A field that is no part of the work keeps the browser's own undo. */
function isOfWork({ target }: Event): boolean {
  return !question.value && !(target instanceof Element && target.closest("form"));
}

function press(event: KeyboardEvent): void {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || !isOfWork(event)) return;
  // On a keyboard without Latin letters, the key's place counts.
  const key = /^[ -~]+$/.test(event.key) ? event.key : event.code.replace("Key", "");
  const actions: Record<string, (() => unknown) | false> = {
    z: event.shiftKey ? redo : undo,
    y: redo,
    enter: !document.querySelector("dialog") && (() => attempt(plan)),
  };
  const action = actions[key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  action();
}

/** The browser's menus would undo in one field, which may since have come to show another row. */
function takeOverUndo(event: InputEvent): void {
  const action = { historyUndo: undo, historyRedo: redo }[event.inputType];
  if (!action || !isOfWork(event)) return;
  event.preventDefault();
  action();
}

export function listenForShortcuts(): void {
  addEventListener("keydown", press);
  addEventListener("beforeinput", takeOverUndo);
}
