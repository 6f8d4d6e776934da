// The one line in which the page says what it did, or what went wrong.

import { signal } from "@preact/signals";

export const notice = signal<{ text: string; isError?: boolean; undo?: () => void }>();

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
