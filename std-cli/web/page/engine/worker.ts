// Runs the library off the page's thread: one worker answers calls, and another searches.

import init, { Search, Session } from "offcut";
import type { FromWorker, SearchOrder, ToWorker } from "./protocol";

let ready: Promise<unknown> = Promise.resolve();
let session: Session | undefined;
let isStopped = false;

function post(message: FromWorker): void {
  postMessage(message);
}

/** Lets messages in. A timer would do, but browsers slow those to a crawl in a hidden tab. */
function pause(): Promise<unknown> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  }).finally(() => port1.close());
}

async function search({ job, context, seconds }: SearchOrder): Promise<void> {
  const running = new Search(job, context, seconds);
  for (let answer = running.advance(false); answer; answer = running.advance(isStopped)) {
    post({ answer });
    await pause();
  }
}

async function receive(message: ToWorker): Promise<void> {
  if (message === "stop") {
    isStopped = true;
  } else if ("wasm" in message) {
    ready = init({ module_or_path: message.wasm });
  } else if ("job" in message) {
    await ready;
    await search(message);
  } else {
    await ready;
    session ??= new Session();
    const answer = session.answer(message.request, message.bytes);
    post({ answer, file: new Uint8Array(session.take_file()) });
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  receive(data).catch(reportError);
};
