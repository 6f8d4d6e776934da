// Marks the copies on a sheet that must be cut again.

import { signal } from "@preact/signals";
import { setSpoiled } from "../state/cutting";
import { sheetsOf, shown } from "../state/plan";
import { EARLIER_SHEETS } from "../state/work";
import { Button } from "./buttons";
import { Dialog } from "./Dialog";

/** The number of the sheet that the dialog is open on. */
export const spoiledSheet = signal<number>();

export function SpoiledDialog() {
  const number = spoiledSheet.value;
  if (number === undefined || !shown.value) return null;
  const { plan, overview } = shown.value;
  const { cutBefore: copies } = overview;
  const earlier = copies
    ? [{ number: EARLIER_SHEETS, title: "A sheet of an earlier plan", copies }]
    : [];
  const sheets = [...earlier, ...sheetsOf(overview)].sort(
    (first, second) => first.number - second.number,
  );
  const sheet = sheets.find((sheet) => sheet.number === number);
  function close(): void {
    spoiledSheet.value = undefined;
  }
  return (
    <Dialog title="Spoiled parts" class="spoiled" onClose={close}>
      <label class="field">
        <span>Cut from</span>
        <select
          value={number}
          onChange={({ currentTarget }) => {
            spoiledSheet.value = Number(currentTarget.value);
          }}
        >
          {sheets.map(({ number, title }) => (
            <option key={number} value={number}>
              {title}
            </option>
          ))}
        </select>
      </label>
      <ul>
        {Object.entries(sheet?.copies ?? {}).map(([index, most]) => {
          const part = Number(index);
          const { key, title } = overview.parts[part] ?? {};
          const count = plan.spoiled.filter(
            (copy) => copy.sheet === number && copy.part === part,
          ).length;
          const setCount = (copies: number) => () => setSpoiled(plan, number, part, copies);
          return (
            <li key={part}>
              <span>
                <b>{key}</b> {title}
              </span>
              <Button
                repeats
                aria-label={`One less of ${key} is spoiled`}
                disabled={count === 0}
                act={setCount(count - 1)}
              >
                −
              </Button>
              <output>
                {count} of {most}
              </output>
              <Button
                repeats
                aria-label={`One more of ${key} is spoiled`}
                disabled={count >= most}
                act={setCount(count + 1)}
              >
                +
              </Button>
            </li>
          );
        })}
      </ul>
      <p class="hint">Once their sheet is ticked as cut, Plan the rest cuts them again.</p>
    </Dialog>
  );
}
