// The one line in which the page says what it did, or what went wrong.

import { signal } from "@preact/signals";

export interface Notice {
  text: string;
  details?: string[];
  isError?: boolean;
  /** Whether it tells of the last change to the work. */
  canUndo?: boolean;
}

export const notice = signal<Notice>();

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export async function attempt(action: () => Promise<unknown>): Promise<void> {
  try {
    await action();
  } catch (error) {
    notice.value = { text: messageOf(error), isError: true };
  }
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
