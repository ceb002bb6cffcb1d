// English, for what commands print. The page uses ui/shared/format.ts and plurals in its phrases.
const numbers = new Intl.NumberFormat('en');

export const formatNumber = (value: number): string => numbers.format(value);

/** `1 track`, `1,204 tracks`. */
export const countOf = (count: number, noun: string, plural = `${noun}s`): string =>
  `${formatNumber(count)} ${count === 1 ? noun : plural}`;
