/**
 * Runs a slow task on one value at a time, and skips those that a newer one has overtaken.
 * What it returns settles once the newest value is dealt with.
 */
export function onNewest<T>(task: (value: T) => Promise<void>): (value: T) => Promise<void> {
  let next: [T] | undefined;
  let running: Promise<void> | undefined;
  async function drain(): Promise<void> {
    try {
      while (next) {
        const [value] = next;
        next = undefined;
        await task(value);
      }
    } finally {
      running = undefined;
    }
  }
  return (value) => {
    next = [value];
    running ??= drain();
    return running;
  };
}
