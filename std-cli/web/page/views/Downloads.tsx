// The plan's files.

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Download, Overview } from "../engine/protocol";
import { download } from "../state/downloads";
import { messageOf } from "../state/notice";
import { settings } from "../state/work";
import { Button } from "./buttons";
import { Fields } from "./controls";
import { Dialog } from "./Dialog";
import { labelSettings, toolSettings } from "./settings";

const FILES: [Download, string][] = [
  ["dxf", "DXF"],
  ["layout-dxf", "DXF by layout"],
  ["svg", "SVG"],
  ["csv", "CSV"],
  ["json", "JSON"],
];

export function Downloads({ overview }: { overview: Overview }) {
  const dialog = useSignal<"labels" | "tool">();
  const show = (name?: typeof dialog.value) => () => {
    dialog.value = name;
  };
  return (
    <div class="buttons">
      <Button class="primary" act={() => download("pdf")}>
        Download PDF
      </Button>
      <Button act={show("labels")}>Labels…</Button>
      {FILES.map(([what, words]) => (
        <Button key={what} act={() => download(what)}>
          {words}
        </Button>
      ))}
      <Button act={show("tool")}>G-code…</Button>
      {dialog.value === "labels" && (
        <FileDialog
          title="Labels"
          files={[
            ["labels", "Download labels"],
            ["pdf-with-labels", "The plan with labels, on plain paper"],
          ]}
          onClose={show()}
        >
          <Fields of={labelSettings(overview.labelSheets)} />
          <p class="hint">A label for each part and remnant. Print them at their actual size.</p>
        </FileDialog>
      )}
      {dialog.value === "tool" && (
        <FileDialog title="G-code" files={[["gcode", "Download G-code"]]} onClose={show()}>
          <Fields of={toolSettings(settings.value, overview.materials)} />
          <p class="hint">
            One program for each sheet. Check it in your machine's viewer first, and start it with
            the tool raised.
          </p>
        </FileDialog>
      )}
    </div>
  );
}

interface Props {
  title: string;
  files: [Download, string][];
  onClose: () => void;
  children: ComponentChildren;
}

/** For files that are not written before their settings have been seen. */
function FileDialog({ title, files, onClose, children }: Props) {
  const fault = useSignal("");
  async function get(what: Download): Promise<void> {
    try {
      if (await download(what)) onClose();
    } catch (error) {
      fault.value = messageOf(error);
    }
  }
  return (
    <Dialog title={title} onClose={onClose}>
      {children}
      <div role="alert">{fault.value && <p class="problem">{fault.value}</p>}</div>
      <footer>
        {files.map(([what, words], place) => (
          <Button key={what} class={place ? "" : "primary"} act={() => get(what)}>
            {words}
          </Button>
        ))}
      </footer>
    </Dialog>
  );
}
