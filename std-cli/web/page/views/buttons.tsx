import type { ComponentChildren } from "preact";
import type { Kind } from "../engine/protocol";
import { attempt } from "../state/notice";
import { open } from "../state/opening";

interface ButtonProps {
  /** Its failure becomes the page's notice. */
  act: () => unknown;
  children: ComponentChildren;
  class?: string;
  title?: string;
  disabled?: boolean;
  autofocus?: boolean;
  "aria-label"?: string;
  /** Whether the second click of a double click counts too. */
  repeats?: boolean;
}

/** That second click may land on a button that the first has put there. */
export function Button({ act, repeats, ...rest }: ButtonProps) {
  function click({ detail }: MouseEvent): void {
    if (repeats || detail <= 1) attempt(async () => act());
  }
  return <button type="button" onClick={click} {...rest} />;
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
