import type { ReadonlySignal } from '@preact/signals';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { revision } from '../state/worker.js';

export interface Loaded<Data> {
  /** The last answer. It stays while a newer one loads, and when that fails. */
  data: Data | undefined;
  error: Error | undefined;
  reload: () => void;
}

/**
 * Asks the worker again whenever `inputs` or the library change. One question is out at a time, and only the newest
 * waits behind it, so fast typing builds no queue.
 */
export function useLoad<Data>(
  load: () => Promise<Data>,
  inputs: readonly unknown[],
  version: ReadonlySignal<number> = revision,
): Loaded<Data> {
  const [result, setResult] = useState<Omit<Loaded<Data>, 'reload'>>({ data: undefined, error: undefined });
  const [reloads, setReloads] = useState(0);
  const queue = useRef<{ next?: () => Promise<Data>; running: boolean }>({ running: false }).current;

  async function drain(): Promise<void> {
    queue.running = true;
    for (let next = queue.next; next; next = queue.next) {
      queue.next = undefined;
      try {
        setResult({ data: await next(), error: undefined });
      } catch (cause) {
        const error = cause instanceof Error ? cause : new Error(String(cause));
        if (!queue.next) setResult(({ data }) => ({ data, error }));
      }
    }
    queue.running = false;
  }

  // A layout effect does not wait for a paint, which would add a frame to every keystroke.
  useLayoutEffect(() => {
    queue.next = load;
    if (!queue.running) void drain();
  }, [...inputs, version.value, reloads]);
  useEffect(() => () => (queue.next = undefined), []);
  return { ...result, reload: () => setReloads((count) => count + 1) };
}
