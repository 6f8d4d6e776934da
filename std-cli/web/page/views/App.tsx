import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { saveJob } from "../state/downloads";
import { endTyping, future, past, redo, undo } from "../state/history";
import { attempt, notice } from "../state/notice";
import { open, openExample, startAfresh } from "../state/opening";
import { storageFault } from "../state/storage";
import { view } from "../state/view";
import { work } from "../state/work";
import { Bar } from "./Bar";
import { Button, FileButton } from "./buttons";
import { QuestionDialog } from "./Dialog";
import { List } from "./List";
import { Result } from "./Result";
import { Rules } from "./Rules";
import { Saw } from "./Saw";
import { SpoiledDialog } from "./Spoiled";
import { listenForShortcuts } from "./shortcuts";

export function App() {
  const isDragging = useSignal(false);
  useEffect(listenForShortcuts, []);
  function dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    isDragging.value = true;
  }
  function drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) event.preventDefault();
    isDragging.value = false;
    const section = event.target instanceof Element && event.target.closest("#stock, #rack");
    const kind = !section ? "parts" : section.id === "rack" ? "rack" : "stock";
    for (const file of files) attempt(() => open(file, kind));
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: Open does the same by keyboard.
    <div
      class={`app showing-${view.value} ${isDragging.value ? "dragging" : ""}`}
      onDragOver={dragOver}
      onDragLeave={() => {
        isDragging.value = false;
      }}
      onDrop={drop}
      onFocusOut={endTyping}
    >
      <Header />
      <div class="job">
        <List kind="parts" />
        {work.value.stock && <List kind="stock" />}
        <List kind="rack" />
        <Rules />
      </div>
      <Result />
      <Notice />
      <Bar />
      <Saw />
      <SpoiledDialog />
      <QuestionDialog />
    </div>
  );
}

function Header() {
  return (
    <header class="top">
      <h1>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <path d="M1 2h13v9H1zM1 13h13v9H1zM16 2h7v12h-7z" fill="currentColor" />
          <path d="M16 16h7v6h-7z" fill="#e8912d" />
        </svg>
        offcut
      </h1>
      <p>Cutting plans with the least waste. Your list stays on this device.</p>
      <nav aria-label="History" class="history">
        <Button act={undo} repeats disabled={past.value.length === 0} title="Ctrl+Z">
          Undo
        </Button>
        <Button act={redo} repeats disabled={future.value.length === 0} title="Ctrl+Shift+Z">
          Redo
        </Button>
      </nav>
      <nav aria-label="Job" class="files">
        <FileButton kind="parts" label="Open file" />
        <Button act={openExample}>Example</Button>
        <Button act={saveJob}>Save job</Button>
        <Button act={startAfresh}>New</Button>
      </nav>
      {storageFault.value && (
        <div class="problem" role="alert">
          {storageFault.value}
        </div>
      )}
    </header>
  );
}

function Notice() {
  const { text, details = [], isError, canUndo } = notice.value ?? {};
  function dismiss(): void {
    notice.value = undefined;
  }
  return (
    <div role="status" class="notices">
      {text && (
        <div class={isError ? "notice error" : "notice"}>
          <div>
            {text}
            {details.length > 0 && (
              <details>
                <summary>What changed</summary>
                {details.map((line, place) => (
                  <p key={place}>{line}</p>
                ))}
              </details>
            )}
          </div>
          {canUndo && <Button act={undo}>Undo that</Button>}
          <Button aria-label="Dismiss" act={dismiss}>
            ×
          </Button>
        </div>
      )}
    </div>
  );
}
