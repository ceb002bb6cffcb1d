import type { FieldValue, Values } from '../library/fields.js';

export const textOf = (value: FieldValue | undefined): string =>
  typeof value === 'object' ? (value?.join('; ') ?? '') : String(value ?? '');

export const numberOf = (value: FieldValue | undefined): number => Number(value) || 0;

export const isEmpty = (value: FieldValue | undefined): boolean =>
  typeof value === 'object' ? !value?.length : !value;

/** The commonest value and how many have it. Of equally common ones, the first. */
function plurality<Value>(values: readonly Value[]): { value: Value | undefined; count: number } {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  let best: { value: Value | undefined; count: number } = { value: undefined, count: 0 };
  for (const [value, count] of counts) if (count > best.count) best = { value, count };
  return best;
}

export const commonText = (items: readonly Values[], field: string): string =>
  plurality(items.map((item) => textOf(item[field]))).value ?? '';

export const commonNumber = (items: readonly Values[], field: string): number =>
  plurality(items.map((item) => numberOf(item[field]))).value ?? 0;

export const agreeOn = (items: readonly Values[], field: string): boolean =>
  new Set(items.map((item) => textOf(item[field]))).size <= 1;

/** Whom the tracks seem to be by: their album artist if they all have the same one. */
export const likelyArtist = (items: readonly Values[]): string =>
  (agreeOn(items, 'albumartist') && commonText(items, 'albumartist')) || commonText(items, 'artist');

export const meansVarious = (artist: string): boolean =>
  ['', 'various artists', 'various', 'va', 'unknown'].includes(artist.toLowerCase());
