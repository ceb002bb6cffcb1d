import type { FieldValue, Values } from '../library/fields.js';
import { commonest } from '../util/commonest.js';

export const textOf = (value: FieldValue | undefined): string =>
  typeof value === 'object' ? (value?.join('; ') ?? '') : String(value ?? '');

export const numberOf = (value: FieldValue | undefined): number => Number(value) || 0;

export const isEmpty = (value: FieldValue | undefined): boolean =>
  typeof value === 'object' ? !value?.length : !value;

export const commonText = (items: readonly Values[], field: string): string =>
  commonest(items.map((item) => textOf(item[field]))).value ?? '';

export const commonNumber = (items: readonly Values[], field: string): number =>
  commonest(items.map((item) => numberOf(item[field]))).value ?? 0;

export const agreeOn = (items: readonly Values[], field: string): boolean =>
  new Set(items.map((item) => textOf(item[field]))).size <= 1;

/** Whom the tracks seem to be by: their album artist if they all have the same one. */
export const likelyArtist = (items: readonly Values[]): string =>
  (agreeOn(items, 'albumartist') && commonText(items, 'albumartist')) || commonText(items, 'artist');

export const meansVarious = (artist: string): boolean =>
  ['', 'various artists', 'various', 'va', 'unknown'].includes(artist.toLowerCase());
