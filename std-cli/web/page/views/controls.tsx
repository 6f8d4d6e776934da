// Labelled controls, each for one setting.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Kind } from "../engine/protocol";
import { open } from "../state/files";
import { attempt } from "../state/notice";
import { problem } from "../state/reading";
import { set, settings, units } from "../state/work";

interface Setting {
  name: string;
  label: string;
}

interface TextProps extends Setting {
  /** What holds while it is empty. */
  usual?: string;
  unit?: string;
}

export function Text({ name, label, usual, unit }: TextProps) {
  return (
    <label class="field">
      <span>
        {label} {unit && <small>{unit}</small>}
      </span>
      <input
        name={name}
        value={settings.value[name] ?? ""}
        placeholder={usual}
        autocomplete="off"
        aria-invalid={problem.value?.setting === name}
        onInput={(event) => set(name, event.currentTarget.value)}
      />
    </label>
  );
}

export function Length(props: TextProps) {
  return <Text {...props} unit={units.value} />;
}

interface ChoiceProps extends Setting {
  /** Each value with its words. The first is the default. */
  options: [string, string][];
  onChoose?: (value: string) => void;
}

export function Menu({ name, label, options, onChoose }: ChoiceProps) {
  const value = settings.value[name] ?? "";
  // A file may hold a value that the menu does not offer.
  const others = options.some(([known]) => known === value) ? [] : [[value, value]];
  return (
    <label class="field">
      <span>{label}</span>
      <select
        name={name}
        value={value}
        onChange={({ currentTarget }) => {
          set(name, currentTarget.value);
          onChoose?.(currentTarget.value);
        }}
      >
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
export function Switch({ name, label, options, onChoose = (to) => set(name, to) }: ChoiceProps) {
  const chosen = settings.value[name] || options[0]?.[0];
  return (
    <fieldset class="field switch">
      <legend>{label}</legend>
      <div>
        {options.map(([value, words]) => (
          <label key={value}>
            <input
              type="radio"
              name={name}
              checked={value === chosen}
              onClick={() => onChoose(value)}
            />
            <span>{words}</span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function Tick({ name, label }: Setting) {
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

export function FileButton({ kind, label }: { kind: Kind; label: string }) {
  return (
    <label class="button">
      {label}
      <input
        type="file"
        class="unseen"
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) attempt(() => open(file, kind));
          // So that the same file can be chosen again.
          currentTarget.value = "";
        }}
      />
    </label>
  );
}

interface DialogProps {
  title: string;
  class: string;
  onClose: () => void;
  onKeyDown?: (event: KeyboardEvent) => void;
  children: ComponentChildren;
}

export function Dialog({ title, children, ...rest }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} aria-label={title} {...rest}>
      <header>
        <h2>{title}</h2>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </header>
      {children}
    </dialog>
  );
}
