// How the shop cuts.

import { reading } from "../state/reading";
import { settings } from "../state/work";
import { Fields } from "./controls";
import { type Group, ruleGroups } from "./settings";

export function Rules() {
  return (
    <section aria-labelledby="rules">
      <header>
        <h2 id="rules">Cutting</h2>
      </header>
      {ruleGroups(settings.value, reading.value?.bands ?? []).map((group) =>
        group.title ? (
          <Folded key={group.title} group={group} />
        ) : (
          <Fields key="" of={group.settings} />
        ),
      )}
    </section>
  );
}

/** Says when something inside is set, so that no rule holds unseen. */
function Folded({ group }: { group: Group }) {
  const isSet = group.settings.some(({ name }) => settings.value[name]);
  return (
    <details open={group.isOpen}>
      <summary>
        {group.title} {isSet && <small class="tag">set</small>}
      </summary>
      {group.hint && <p class="hint">{group.hint}</p>}
      <Fields of={group.settings} />
    </details>
  );
}
