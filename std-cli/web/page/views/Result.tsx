// The plan: its figures, what to buy, what is not cut, its files and its sheets.

import type { Overview } from "../engine/protocol";
import { findOnSheets, goToRow, layoutsWith, markedPart } from "../state/finding";
import { openExample } from "../state/opening";
import { isOutdated, shown } from "../state/plan";
import { plan } from "../state/planning";
import { running, shareDone } from "../state/searching";
import { chosenPart } from "../state/view";
import { Button } from "./buttons";
import { Downloads } from "./Downloads";
import { Layouts } from "./Layouts";
import { Progress } from "./Progress";

/** Lists in the summary stop here; the PDF has them whole. */
const MOST_LINES = 30;

export function Result() {
  const isRunning = running.value !== undefined;
  return (
    <section class="result" aria-label="Result" aria-busy={isRunning}>
      <div class="pinned">
        {isRunning && <Searching />}
        {isOutdated.value && (
          <p class="warning">
            <b>Out of date.</b> The job has changed since this plan was made.
          </p>
        )}
        <Chosen />
      </div>
      {shown.value && (
        <>
          <Summary overview={shown.value.overview} />
          {!isRunning && <Downloads overview={shown.value.overview} />}
          {!isRunning && <Progress {...shown.value} />}
          <Layouts plan={shown.value.plan} layouts={shown.value.overview.layouts} />
          <Highlight />
        </>
      )}
      {!shown.value && !isRunning && <Welcome />}
    </section>
  );
}

/** Stop is not where Plan is, so that no second click ends the search. */
function Searching() {
  return (
    <div class="searching">
      <span>{shown.value ? "Looking for a better plan…" : "Planning…"}</span>
      <progress aria-label="Search" value={shareDone.value} />
      <Button disabled={running.value?.isStopping} act={() => running.value?.stop()}>
        Stop
      </Button>
    </div>
  );
}

function Chosen() {
  const part = chosenPart.value;
  const caption = shown.value?.overview.parts[part ?? -1];
  if (part === undefined || !caption) return null;
  const layouts = layoutsWith(part).map((index) => index + 1);
  function clear(): void {
    chosenPart.value = undefined;
  }
  return (
    <div class="chosen">
      <span>
        <b>{caption.key}</b> {caption.title}{" "}
        <small>
          {layouts.length === 0
            ? "on no sheet"
            : `on layout ${layouts.slice(0, 12).join(", ")}${layouts.length > 12 ? "…" : ""}`}
        </small>
      </span>
      {layouts.length > 0 && (
        <Button repeats act={() => findOnSheets(part)}>
          {layouts.length > 1 ? "Next layout" : "Show it"}
        </Button>
      )}
      <Button aria-label="Unmark the part" act={clear}>
        ×
      </Button>
    </div>
  );
}

/** One rule marks a part everywhere, with no need to draw anything again. */
function Highlight() {
  const part = `[data-part="${markedPart.value}"]`;
  return (
    <style>{`.layout rect${part} { fill: var(--pointed) } tr${part} { background: var(--pointed-row) }`}</style>
  );
}

function Summary({ overview }: { overview: Overview }) {
  const { Plan: headline, Status: status, ...figures } = Object.fromEntries(overview.facts);
  return (
    <div class="summary">
      <h2>{headline}</h2>
      <p class={`status ${overview.status}`}>{status}</p>
      {overview.warnings.slice(0, MOST_LINES).map((warning) => (
        <p key={warning} class="warning">
          {warning}
        </p>
      ))}
      <More count={overview.warnings.length} />
      {overview.missing.length > 0 && !running.value && <Missing missing={overview.missing} />}
      <dl>
        {Object.entries(figures).map(([label, figure]) => (
          <div key={label}>
            <dt>{label}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
        <Lines label="Stock" lines={overview.purchases} />
      </dl>
      <Quote overview={overview} />
    </div>
  );
}

function Quote({ overview: { bands, cutting, groups } }: { overview: Overview }) {
  const lists = Object.entries({ Banding: bands, Cutting: cutting, Groups: groups });
  const labels = lists
    .filter(([, lines]) => lines.length > 0)
    .map(([label]) => label.toLowerCase());
  return labels.length > 0 ? (
    <details>
      <summary>Quote: {labels.join(", ")}</summary>
      <dl>
        {lists.map(([label, lines]) => (
          <Lines key={label} label={label} lines={lines} />
        ))}
      </dl>
    </details>
  ) : null;
}

function Lines({ label, lines }: { label: string; lines: string[] }) {
  return lines.length > 0 ? (
    <div class="lines">
      <dt>{label}</dt>
      {lines.slice(0, MOST_LINES).map((line) => (
        <dd key={line}>{line}</dd>
      ))}
      <More count={lines.length} />
    </div>
  ) : null;
}

function Missing({ missing }: Pick<Overview, "missing">) {
  return (
    <div class={missing.some((one) => one.isRequired) ? "problem" : "warning"}>
      <h3>Not cut</h3>
      <ul>
        {missing.slice(0, MOST_LINES).map(({ part, what, reason }) => (
          <li key={part}>
            <button type="button" class="link" onClick={() => goToRow(part, 1)}>
              {what}
            </button>
            : {reason}
          </li>
        ))}
      </ul>
      <More count={missing.length} />
    </div>
  );
}

function More({ count }: { count: number }) {
  return count > MOST_LINES ? <small>and {count - MOST_LINES} more, in the PDF</small> : null;
}

function Welcome() {
  return (
    <div class="welcome">
      <svg viewBox="0 0 244 122" aria-hidden="true">
        <path class="sheet" d="M0 0h244v122H0z" />
        <path d="M3 3h72v56H3zM78 3h72v56H78zM153 3h56v56h-56zM212 3h29v26h-29zM212 32h29v27h-29zM3 62h96v32H3zM102 62h72v32h-72zM3 97h55v22H3zM61 97h55v22H61zM119 97h55v22h-55z" />
        <path class="remnant" d="M177 62h64v57h-64z" />
      </svg>
      <h2>From a cut list to the saw</h2>
      <ol>
        <li>List your parts, or open a file.</li>
        <li>Check the sheet's size and the kerf.</li>
        <li>Press Plan, and print the PDF.</li>
      </ol>
      <Button act={async () => (await openExample()) && plan()}>Try it on a kitchen</Button>
    </div>
  );
}
