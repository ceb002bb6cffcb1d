import { signal } from '@preact/signals';
import { englishOf, type Text } from '../../i18n/message.js';
import { reasonOf } from '../../util/errors.js';

export interface Toast {
  message: Text;
  tone?: 'error';
  /** A button, such as Undo. */
  action?: { label: string; run: () => unknown };
}

export const toasts = signal<readonly Toast[]>([]);

const MOST_SHOWN = 3;

/** An error stays until it is dismissed; the rest leave by themselves. */
export function toast(message: Text, options: Omit<Toast, 'message'> = {}): void {
  const shown = { message, ...options };
  toasts.value = [...toasts.value.filter((other) => englishOf(other.message) !== englishOf(message)), shown].slice(
    -MOST_SHOWN,
  );
  if (!options.tone) setTimeout(() => dismiss(shown), options.action ? 15_000 : 6000);
}

export function dismiss(shown: Toast): void {
  toasts.value = toasts.value.filter((other) => other !== shown);
}

/** Runs what the user asked for, and shows why if it fails. Being cancelled is no failure. */
export async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof Error && cause.name === 'AbortError')) toast(reasonOf(cause), { tone: 'error' });
    return undefined;
  }
}
