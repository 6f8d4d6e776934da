// How far the plan is cut, and what follows from that.

import type { Overview } from "../engine/protocol";
import { goToSaw, restock } from "../state/cutting";
import { download } from "../state/downloads";
import { counted } from "../state/notice";
import { sheetsOf, unbooked } from "../state/plan";
import { plan as planAgain } from "../state/planning";
import type { Plan } from "../state/work";
import { Button } from "./buttons";
import { spoiledSheet } from "./Spoiled";

export function Progress({ plan, overview }: { plan: Plan; overview: Overview }) {
  const sheets = sheetsOf(overview);
  if (sheets.length === 0) return null;
  const { done, spoiled } = plan;
  const toBook = unbooked(plan, overview);
  const isBegun = done.length > 0 || overview.cutBefore !== undefined;
  function markSpoiled(): void {
    spoiledSheet.value = done.at(-1) ?? sheets[0]?.number;
  }
  const facts = [
    `${done.length} of ${sheets.length} cut`,
    done.length > 0 && (toBook.length > 0 ? "not yet booked" : "booked"),
    spoiled.length > 0 && `${counted(spoiled.length, "spoiled part")} to cut again`,
  ];
  return (
    <div class="progress">
      <p>
        <b>At the saw:</b> {facts.filter(Boolean).join(", ")}.{" "}
        {overview.remnants > 0 && (
          <>
            It leaves{" "}
            <Button class="link" title="Download their list" act={() => download("remnants")}>
              {counted(overview.remnants, "remnant")}
            </Button>
            .
          </>
        )}
      </p>
      <div class="buttons">
        {done.length < sheets.length && (
          <Button act={() => goToSaw()}>{isBegun ? "Go on cutting" : "Start cutting"}</Button>
        )}
        {toBook.length > 0 && <Button act={restock}>Book on the rack</Button>}
        {done.length < sheets.length && (
          <Button act={() => restock({ isAllCut: true })}>All is cut: book it</Button>
        )}
        {isBegun && <Button act={markSpoiled}>Spoiled parts…</Button>}
        {isBegun && <Button act={() => planAgain({ wantsRest: true })}>Plan the rest</Button>}
      </div>
    </div>
  );
}
