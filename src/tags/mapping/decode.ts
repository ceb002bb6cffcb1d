import type { Container, NativeTags } from '../container.js';
import type { Tags, TagValue } from '../types.js';
import { DATE_PARTS, FIRST_OF_LIST, TOTALS, type KeyType } from './keys.js';
import { isSoundCheck, readSoundCheck } from './sound-check.js';
import type { Row, Table } from './table.js';

/** What an ID3v1 tag or a RIFF INFO list is consulted for. */
const BASIC_FIELDS = ['title', 'artist', 'album', 'year', 'track', 'genres'];

function leadingNumber(text: string, whole: boolean): number | undefined {
  const number = whole ? parseInt(text, 10) : parseFloat(text.replace(',', '.'));
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number + 0 : undefined;
}

export function countIn(text = ''): number | undefined {
  const count = leadingNumber(text, true) ?? 0;
  return count > 0 ? count : undefined;
}

/** The year, month and day that are there, of `1994-03-27T10:00`, `1994/03`, `19940327` and the like. */
export function dateParts(text: string): number[] {
  const date =
    /^\s*(\d{4})(\d\d)(\d\d)\s*$/.exec(text) ??
    /^\s*(\d{1,4})(?!\d)(?:[-/.](\d\d?)(?!\d)(?:[-/.](\d\d?)(?!\d))?)?/.exec(text);
  const dayFirst = /^\s*\d\d?[-/.]\d\d?[-/.](\d{4})/.exec(text);
  // In 03/04/1994 only the year is certain.
  const parts = (dayFirst ?? date)?.slice(1).map((part) => Number(part ?? 0)) ?? [];
  return parts.includes(0) ? parts.slice(0, parts.indexOf(0)) : parts;
}

/** Native text as a value of this type; `undefined` for text that holds none. */
function parseValue(type: KeyType, values: readonly string[]): TagValue | undefined {
  const texts = (type === 'words' ? values.flatMap((value) => value.split('/')) : values).filter(Boolean);
  const [text] = texts;
  if (text === undefined) return undefined;
  switch (type) {
    case 'list':
    case 'words':
      return texts;
    case 'text':
    case 'date':
      return text;
    case 'boolean':
      return /^\s*(0*[1-9]|true|yes)/i.test(text);
    case 'count':
      return countIn(text);
    case 'integer':
      return leadingNumber(text, true);
    case 'q8': {
      const steps = leadingNumber(text, true);
      return steps && steps / 256;
    }
    default:
      return leadingNumber(text, false);
  }
}

function readRow({ field, type, keys }: Row, native: NativeTags, tags: Tags): void {
  for (const { name } of keys[native.system]) {
    const values = native.get(name);
    if (values.length === 0) continue;
    if (type === 'date') {
      const parts = dateParts(values[0]!);
      parts.forEach((part, n) => (tags[DATE_PARTS.get(field)![n]!] = part));
      if (parts.length > 0) return;
      continue;
    }
    const totalField = TOTALS.get(field);
    const total = totalField && countIn(values[0]!.split('/')[1]);
    // The total's own row comes later, and wins.
    if (total) tags[totalField] ??= total;
    const packed = (type === 'gain' || type === 'peak') && isSoundCheck(name);
    const value = packed ? readSoundCheck(values[0]!, type) : parseValue(type, values);
    if (value === undefined) continue;
    tags[field] = value;
    return;
  }
}

export async function readFields(container: Container, table: Table): Promise<Tags> {
  const tags: Tags = {};
  for (const row of table.rows) readRow(row, container.native, tags);
  for (const [field, list] of FIRST_OF_LIST) {
    if (list in tags) tags[field] = (tags[list] as readonly string[])[0]!;
  }
  if (!container.olderTags || BASIC_FIELDS.every((field) => field in tags)) return tags;
  return { ...(await container.olderTags()), ...tags };
}
