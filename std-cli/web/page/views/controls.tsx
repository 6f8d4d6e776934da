// Labelled controls, each for one setting.

import { useEffect, useRef } from "preact/hooks";
import { chooseMachine, set } from "../state/editing";
import { MACHINES, type Machine, machineOf } from "../state/machine";
import { attempt } from "../state/notice";
import { problem } from "../state/reading";
import { impliedLimits, statedLimits, withLimit } from "../state/strips";
import { chooseUnits, UNIT_NAMES } from "../state/units";
import { wantedSetting } from "../state/view";
import { settings, type Units, units } from "../state/work";
import type { Setting } from "./settings";

export function Fields({ of }: { of: Setting[] }) {
  const box = useRef<HTMLDivElement>(null);
  const wanted = wantedSetting.value;
  useEffect(() => {
    const control =
      wanted && box.current?.querySelector<HTMLElement>(`[name="${CSS.escape(wanted)}"]`);
    if (!control) return;
    wantedSetting.value = undefined;
    control.closest("details")?.setAttribute("open", "");
    control.focus();
  }, [wanted]);
  return (
    <div class="fields" ref={box}>
      {of.map((setting) => {
        const Control = CONTROLS[setting.control];
        return <Control key={`${setting.control} ${setting.name} ${setting.limit}`} {...setting} />;
      })}
    </div>
  );
}

/** `shown` and `whole` are for a field that holds only a piece of its setting. */
function Text(props: Setting & { shown?: string; whole?: (typed: string) => string }) {
  const { name, label, usual, unit, shown, whole = (typed) => typed } = props;
  return (
    <label class="field">
      <span>
        {label} {unit && <small>{unit}</small>}
      </span>
      <input
        name={name}
        value={shown ?? settings.value[name] ?? ""}
        placeholder={usual}
        autocomplete="off"
        aria-invalid={problem.value?.setting === name}
        onInput={(event) => set(name, whole(event.currentTarget.value), { isTyped: true })}
      />
    </label>
  );
}

function Length(setting: Setting) {
  return <Text {...setting} unit={units.value} />;
}

function Limit(setting: Setting) {
  const [stage, side] = setting.limit ?? [1, 0];
  const stated = statedLimits(settings.value, stage);
  const usual = (!stated && impliedLimits(settings.value, stage)[side]) || "no limit";
  const whole = (typed: string) => withLimit(settings.value, stage, side, typed);
  return (
    <Text
      {...setting}
      unit={units.value}
      usual={usual}
      shown={stated?.[side] ?? ""}
      whole={whole}
    />
  );
}

function Menu({ name, label, options = [] }: Setting) {
  const value = settings.value[name] ?? "";
  // A file may hold a value that the menu does not offer.
  const others = options.some(([known]) => known === value) ? [] : [[value, value]];
  return (
    <label class="field">
      <span>{label}</span>
      <select name={name} value={value} onChange={(event) => set(name, event.currentTarget.value)}>
        {[...options, ...others].map(([value, words]) => (
          <option key={value} value={value}>
            {words}
          </option>
        ))}
      </select>
    </label>
  );
}

/** A few choices, all in view. Choosing the default again states it. */
function Switch(props: Setting & { chosen?: string; choose?: (value: string) => void }) {
  const { name, label, options = [], choose = (value) => set(name, value) } = props;
  const chosen = props.chosen || settings.value[name] || options[0]?.[0];
  return (
    <fieldset class={`field switch ${props.control}`}>
      <legend>{label}</legend>
      <div>
        {options.map(([value, words]) => (
          <button
            key={value}
            type="button"
            name={name}
            aria-pressed={value === chosen}
            onClick={() => choose(value)}
          >
            {words}
          </button>
        ))}
      </div>
    </fieldset>
  );
}

function UnitsSwitch(setting: Setting) {
  const options = Object.keys(UNIT_NAMES).map((unit): [string, string] => [unit, unit]);
  const choose = (unit: string) => attempt(() => chooseUnits(unit as Units));
  return <Switch {...setting} options={options} choose={choose} />;
}

function MachineSwitch(setting: Setting) {
  const choose = (machine: string) => chooseMachine(machine as Machine);
  const chosen = machineOf(settings.value);
  return <Switch {...setting} options={Object.entries(MACHINES)} chosen={chosen} choose={choose} />;
}

function Tick({ name, label }: Setting) {
  return (
    <label class="tick">
      <input
        type="checkbox"
        name={name}
        checked={Boolean(settings.value[name])}
        onChange={(event) => set(name, event.currentTarget.checked ? "yes" : "")}
      />
      {label}
    </label>
  );
}

const CONTROLS = {
  length: Length,
  text: Text,
  tick: Tick,
  menu: Menu,
  switch: Switch,
  units: UnitsSwitch,
  machine: MachineSwitch,
  limit: Limit,
};
