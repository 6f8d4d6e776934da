// Gives the state what it needs of a browser, and shows it.

import { render } from "preact";
import { search, send } from "./engine/workers";
import { catchUp, storeHistory } from "./state/history";
import { start } from "./state/start";
import { storageFault } from "./state/storage";
import { App } from "./views/App";

function save(name: string, content: Uint8Array<ArrayBuffer>): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // Some browsers read it only once the user has chosen a folder.
  setTimeout(() => URL.revokeObjectURL(link.href), 600_000);
}

start({ send, search, save, storage: () => localStorage });
addEventListener("storage", catchUp);
addEventListener("pagehide", storeHistory);
// A phone may close a hidden page without another word.
document.addEventListener("visibilitychange", () => (document.hidden ? storeHistory() : catchUp()));
addEventListener("beforeunload", (event) => {
  if (storageFault.value) event.preventDefault();
});
render(<App />, document.getElementById("app") ?? document.body);
