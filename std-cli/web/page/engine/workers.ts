// The page's side of the workers.

import type { Platform } from "../state/platform";
import { unpackModule } from "./module";
import type { FromWorker, ToWorker } from "./protocol";

const wasm = unpackModule();
const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

function start(receive: (message: FromWorker) => void, fail: (error: Error) => void) {
  const worker = new Worker(script);
  const ready = wasm.then((wasm) => worker.postMessage({ wasm } satisfies ToWorker));
  worker.onmessage = (event: MessageEvent<FromWorker>) => receive(event.data);
  worker.onerror = ({ message }) => {
    worker.terminate();
    fail(new Error(`offcut stopped, perhaps for lack of memory (${message})`));
  };
  return {
    send: (message: ToWorker) => void ready.then(() => worker.postMessage(message), fail),
    end: () => worker.terminate(),
  };
}

const waiting: { resolve: (message: FromWorker) => void; reject: (error: Error) => void }[] = [];
let session: ReturnType<typeof start> | undefined;

export const send: Platform["send"] = (request, bytes) => {
  session ??= start(
    (message) => waiting.shift()?.resolve(message),
    (error) => {
      session = undefined;
      for (const { reject } of waiting.splice(0)) reject(error);
    },
  );
  session.send({ request, bytes });
  return new Promise((resolve, reject) => waiting.push({ resolve, reject }));
};

/** Each search has a worker of its own, since only ending one gives its memory back. */
export const search: Platform["search"] = (order, receive, fail) => {
  const worker = start(({ answer }) => receive(answer), fail);
  worker.send(order);
  return { stop: () => worker.send("stop"), end: worker.end };
};
