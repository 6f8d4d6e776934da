// The parts, the job's own stock or the rack, and how the library understands them.

import type { Kind, ListChoices, ListFile } from "../engine/protocol";
import { saveRack } from "../state/downloads";
import { moveStockToRack, planFromRack } from "../state/lists";
import { attempt } from "../state/notice";
import { reopen } from "../state/opening";
import { reading } from "../state/reading";
import { UNIT_NAMES } from "../state/units";
import { activeRow } from "../state/view";
import { units, work } from "../state/work";
import { Button, FileButton } from "./buttons";
import { AddColumn } from "./Columns";
import { Grid } from "./Grid";

const TITLES = { parts: "Parts", stock: "This job's stock", rack: "Stock rack" };

export function List({ kind }: { kind: Kind }) {
  const table = work.value[kind];
  if (!table) return null;
  const copies = kind === "parts" && reading.value?.copies;
  return (
    <section id={kind} aria-labelledby={`${kind}-title`}>
      <header>
        <h2 id={`${kind}-title`}>{TITLES[kind]}</h2>
        <small>
          {copies ? `${copies} in all, ` : ""}in{" "}
          {units.value === "in" ? UNIT_NAMES.in : units.value}
        </small>
        <div>
          {kind === "rack" && <FileButton kind="rack" label="Open rack" />}
          {kind === "rack" && <Button act={saveRack}>Save rack</Button>}
          <AddColumn kind={kind} />
        </div>
      </header>
      <Grid kind={kind} table={table} />
      <Warnings kind={kind} />
      <Help kind={kind} />
      {table.file && <HowRead key={table.file.id} kind={kind} file={table.file} />}
    </section>
  );
}

function Help({ kind }: { kind: Kind }) {
  if (kind === "stock") {
    return (
      <p class="hint">
        The job is cut from this, and not from the rack.{" "}
        <Button class="link" act={planFromRack}>
          Use the rack instead
        </Button>{" "}
        or{" "}
        <Button class="link" act={moveStockToRack}>
          move this to the rack
        </Button>
        .
      </p>
    );
  }
  const help = {
    parts: "Type, paste cells from a spreadsheet, or drop a CSV, Excel or job file here.",
    rack: "It stays from job to job. The grain runs along the length. A roll has only a width, and a bar only a length.",
  };
  return work.value[kind].file ? null : <p class="hint">{help[kind]}</p>;
}

function Warnings({ kind }: { kind: Kind }) {
  const typed = activeRow.value?.kind === kind ? activeRow.value.row : -1;
  const own = (reading.value?.[kind].warnings ?? []).filter(({ row }) => row !== typed);
  const texts = [...(work.value[kind]?.file?.warnings ?? []), ...own.map((one) => one.message)];
  return texts.length > 0 ? (
    <ul class="warning">
      {[...new Set(texts)].map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  ) : null;
}

function HowRead({ kind, file }: { kind: Kind; file: ListFile }) {
  function openAgain(event: SubmitEvent, form: HTMLFormElement): void {
    event.preventDefault();
    const chosen = [...new FormData(form)].filter(([, text]) => text);
    attempt(() => reopen(kind, Object.fromEntries(chosen) as ListChoices));
  }
  return (
    <details>
      <summary>How {file.name} was read</summary>
      <ul class="hint">
        {reading.value?.[kind].notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
        <li>To correct a column, choose its meaning from the menu above it.</li>
      </ul>
      {file.id && (
        <form class="fields" onSubmit={(event) => openAgain(event, event.currentTarget)}>
          {file.worksheet ? (
            <label class="field">
              <span>Worksheet</span>
              <select name="worksheet">
                {file.worksheets?.map((name) => (
                  <option key={name} value={name} selected={name === file.worksheet}>
                    {name}
                  </option>
                ))}
              </select>
            </label>
          ) : (
            <label class="field">
              <span>Encoding</span>
              <input name="encoding" placeholder="such as windows-1250" />
            </label>
          )}
          <button type="submit">Open it again</button>
        </form>
      )}
    </details>
  );
}
