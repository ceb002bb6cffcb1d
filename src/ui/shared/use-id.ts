import { useState } from 'preact/hooks';

let given = 0;

/** Preact's own counts from the start in each root, so in a dialog of `ask` it would repeat the page's ids. */
export const useId = (): string => useState(() => `id-${++given}`)[0];
