import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { question } from "../state/question";
import { Button } from "./buttons";

interface Props {
  title: string;
  class?: string;
  /** The words of the button that closes it. */
  closing?: string;
  onClose: () => void;
  onKeyDown?: (event: KeyboardEvent) => void;
  children: ComponentChildren;
}

export function Dialog({ title, closing = "Close", children, ...rest }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [opener, own] = [document.activeElement, dialog.current];
    own?.showModal();
    // A browser gives the cursor back only when a dialog is closed, and not when it is removed.
    return () =>
      queueMicrotask(() => opener instanceof HTMLElement && opener.focus({ preventScroll: true }));
  }, []);
  return (
    <dialog ref={dialog} aria-label={title} {...rest}>
      <header>
        <h2>{title}</h2>
        <Button act={rest.onClose}>{closing}</Button>
      </header>
      {children}
    </dialog>
  );
}

export function QuestionDialog() {
  if (!question.value) return null;
  const { title, text, answers, answer } = question.value;
  return (
    <Dialog key={title} title={title} class="question" closing="Cancel" onClose={() => answer()}>
      <p>{text}</p>
      <footer>
        {Object.entries(answers).map(([name, words], place) => (
          <Button
            key={name}
            class={place ? "" : "primary"}
            autofocus={!place}
            act={() => answer(name)}
          >
            {words}
          </Button>
        ))}
      </footer>
    </Dialog>
  );
}
