import { useSignal } from "@preact/signals";
import { open, openExample, saveJob, startAfresh } from "../state/files";
import { attempt, notice } from "../state/notice";
import { FileButton } from "./controls";
import { List } from "./List";
import { PlanBar } from "./PlanBar";
import { Result } from "./Result";
import { Rules } from "./Rules";

export function App() {
  const isDragging = useSignal(false);
  function dragOver(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    isDragging.value = true;
  }
  function drop(event: DragEvent): void {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length > 0) event.preventDefault();
    isDragging.value = false;
    const isOnStock = event.target instanceof Element && event.target.closest("#stock");
    for (const file of files) attempt(() => open(file, isOnStock ? "stock" : "parts"));
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: Open does the same by keyboard.
    <div
      class={isDragging.value ? "app dragging" : "app"}
      onDragOver={dragOver}
      onDragLeave={() => {
        isDragging.value = false;
      }}
      onDrop={drop}
    >
      <Header />
      <main>
        <div class="job">
          <div class="job-form">
            <List kind="parts" />
            <List kind="stock" />
            <Rules />
          </div>
          <PlanBar />
        </div>
        <Result />
      </main>
      <Notice />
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
      <nav aria-label="Job">
        <FileButton kind="parts" label="Open file" />
        <button type="button" onClick={() => attempt(openExample)}>
          Example
        </button>
        <button type="button" onClick={() => attempt(saveJob)}>
          Save job
        </button>
        <button type="button" onClick={startAfresh}>
          New
        </button>
      </nav>
    </header>
  );
}

function Notice() {
  const { text, isError, undo } = notice.value ?? {};
  function dismiss(): void {
    notice.value = undefined;
  }
  return (
    <div role="status">
      {text && (
        <div class={isError ? "notice error" : "notice"}>
          <span>{text}</span>
          {undo && (
            <button type="button" onClick={undo}>
              Undo
            </button>
          )}
          <button type="button" aria-label="Dismiss" onClick={dismiss}>
            ×
          </button>
        </div>
      )}
    </div>
  );
}
