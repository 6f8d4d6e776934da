// The parts or the stock, and how the library understands them.

import type { Kind, Settings } from "../engine/protocol";
import { reopen } from "../state/files";
import { attempt } from "../state/notice";
import { activeRow, reading } from "../state/reading";
import { withColumn } from "../state/tables";
import { edit, units, work } from "../state/work";
import { FileButton } from "./controls";
import { labelOf } from "./fields";
import { Grid } from "./Grid";

export function List({ kind }: { kind: Kind }) {
  const { file } = work.value[kind];

  const copies = kind === "parts" && reading.value?.copies;
  return (
    <section id={kind} aria-labelledby={`${kind}-title`}>
      <header>
        <h2 id={`${kind}-title`}>{labelOf(kind)}</h2>
        <small>{copies ? `${copies} in all, in ${units.value}` : `in ${units.value}`}</small>
        {kind === "stock" && <FileButton kind="stock" label="Open stock" />}
        <AddColumn kind={kind} />
      </header>
      <Grid kind={kind} />
      <Warnings kind={kind} />
      {file ? <HowRead kind={kind} name={file.name} /> : <p class="hint">{HELP[kind]}</p>}
    </section>
  );
}

const HELP = {
  parts: "Type, paste cells from a spreadsheet, or drop a CSV, Excel or job file here.",
  stock: "The grain runs along the length. For a roll, give only its width.",
};

function AddColumn({ kind }: { kind: Kind }) {
  const { menu = [], fields = {} } = reading.value?.[kind] ?? {};
  return (
    <select
      class="button"
      aria-label={`Add a column to the ${kind}`}
      onChange={({ currentTarget }) => {
        const field = currentTarget.value;
        currentTarget.value = "";
        edit(kind, (table) => withColumn(table, field, labelOf(field)));
      }}
    >
      <option value="">Add column</option>
      {menu
        .filter((field) => !Object.values(fields).includes(field))
        .map((field) => (
          <option key={field} value={field}>
            {labelOf(field)}
          </option>
        ))}
    </select>
  );
}

function Warnings({ kind }: { kind: Kind }) {
  const typed = activeRow.value?.kind === kind ? activeRow.value.row : -1;
  const own = (reading.value?.[kind].warnings ?? []).filter(({ row }) => row !== typed);
  const texts = [...(work.value[kind].file?.warnings ?? []), ...own.map((one) => one.message)];
  return texts.length > 0 ? (
    <ul class="warning">
      {texts.map((text) => (
        <li key={text}>{text}</li>
      ))}
    </ul>
  ) : null;
}

function HowRead({ kind, name }: { kind: Kind; name: string }) {
  function openAgain(event: SubmitEvent, form: HTMLFormElement): void {
    event.preventDefault();
    attempt(() => reopen(kind, Object.fromEntries(new FormData(form)) as Settings));
  }
  return (
    <details>
      <summary>How {name} was read</summary>
      <ul class="hint">
        {reading.value?.[kind].notes.map((note) => (
          <li key={note}>{note}</li>
        ))}
        <li>To correct a column, choose its meaning from the menu above it.</li>
      </ul>
      <form class="fields" onSubmit={(event) => openAgain(event, event.currentTarget)}>
        <label class="field">
          <span>Worksheet</span>
          <input name="worksheet" placeholder="the first with a list" />
        </label>
        <label class="field">
          <span>Encoding</span>
          <input name="encoding" placeholder="such as windows-1250" />
        </label>
        <button type="submit">Open it again</button>
      </form>
    </details>
  );
}
