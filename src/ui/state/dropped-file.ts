import { signal } from '@preact/signals';

/** A config, library.db or backup that was dropped on the app. Settings takes it, and sets this back to `undefined`. */
export const droppedFile = signal<File | undefined>();

/** While a screen sets this, what is dropped goes to it instead of being opened. Call its reads before any `await`. */
export const dropHandler = signal<{ label: string; take: (dropped: DataTransfer) => unknown } | undefined>();
