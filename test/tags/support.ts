import { expect } from 'vitest';
import { seededRandom } from '../../src/hosts/browser/sample/random.js';
import { tableFor } from '../../src/tags/mapping/table.js';
import type { Tags, TagValue } from '../../src/tags/types.js';

const NUMBERS: Tags = { year: 1994, month: 3, day: 27, original_year: 1971, original_month: 11, original_day: 8 };

/** Every field, each with a value of its own. */
export const FULL_TAGS: Tags = Object.fromEntries(
  [...tableFor().types].map(([field, type], n): [string, TagValue] => {
    // beets would split this one at a slash, in ID3v2.3.
    if (field === 'catalognum') return [field, 'CAT-001'];
    if (type === 'list') return [field, [`AC/DC ${n}`, 'Émile 夜']];
    if (type === 'words') return [field, [field.slice(0, -1), 'second']];
    if (type === 'text') return [field, tableFor().types.get(`${field}s`) === 'words' ? field : `${field} é/🎵`];
    return [field, type === 'boolean' ? true : type === 'count' ? (NUMBERS[field] ?? n) : n / 4];
  }),
);

/** Begins as a JPEG does, and does not compress. */
export function noisyImage(size: number): Uint8Array {
  const random = seededRandom(String(size));
  const image = new Uint8Array(size);
  for (let at = 0; at < Math.min(size, 1e6); at++) image[at] = random() * 256;
  image.set([0xff, 0xd8, 0xff, 0xe0]);
  return image;
}

/** `toEqual` takes seconds over a few hundred kilobytes. */
export function expectSameBytes(actual: Uint8Array, expected: Uint8Array): void {
  expect([actual.length, Buffer.compare(actual, expected)]).toEqual([expected.length, 0]);
}
