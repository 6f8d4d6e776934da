// All that the state needs from outside. Nothing else in this folder knows of a browser.

import type { FromWorker, SearchOrder } from "../engine/protocol";

export interface Platform {
  /** Requests are answered in the order in which they were sent. */
  send(request: string, bytes: Uint8Array): Promise<FromWorker>;
  search(
    order: SearchOrder,
    receive: (answer: string) => void,
    fail: (error: Error) => void,
  ): { stop(): void; end(): void };
  save(name: string, content: Uint8Array<ArrayBuffer>): void;
  /** All tabs share it. This and each of its methods may throw. */
  storage(): {
    getItem(key: string): string | null;
    setItem(key: string, text: string): void;
    removeItem(key: string): void;
  };
}

export let platform: Platform;

export function setPlatform(given: Platform): void {
  platform = given;
}
