import type { NativeTags } from '../container.js';
import type { Tags, TagValue } from '../types.js';
import { DATE_PARTS, TOTALS, type KeyType } from './keys.js';
import { isSoundCheck, writeSoundCheck } from './sound-check.js';
import type { Row, Table } from './table.js';

function formatValue(type: KeyType, value: TagValue | undefined): readonly string[] {
  if (value === undefined) return [];
  if (typeof value === 'object') return value;
  if (typeof value === 'string') return [value];
  if (typeof value === 'boolean') return [value ? '1' : '0'];
  if (type === 'gain') return [`${value.toFixed(2)} dB`];
  if (type === 'peak') return [value.toFixed(6)];
  return [String(type === 'q8' ? Math.round(value * 256) : value)];
}

export const formatDate = (tags: Tags, yearField: string): string =>
  DATE_PARTS.get(yearField)!
    .filter((part) => part in tags)
    .map((part, n) => String(tags[part]).padStart(n === 0 ? 4 : 2, '0'))
    .join('-');

/** Sets each key that the row writes to what `valuesFor` makes of it, given what it holds now. */
function store(
  row: Row,
  native: NativeTags,
  valuesFor: (key: string, present: readonly string[]) => readonly string[],
): void {
  for (const { name, role } of row.keys[native.system]) {
    const present = native.get(name);
    if (role !== 'standard' && present.length === 0) continue;
    const values = valuesFor(name, present);
    if (role !== 'read-only' || values.length === 0) native.set(name, values);
  }
}

/** Writes the fields named in `changed`, from `tags`, which holds all of the file's. */
export function writeFields(native: NativeTags, table: Table, tags: Tags, changed: ReadonlySet<string>): void {
  for (const row of table.rows) {
    const { field, type } = row;
    const totalField = TOTALS.get(field);
    if (type === 'date') {
      if (!DATE_PARTS.get(field)!.some((part) => changed.has(part))) continue;
      const date = formatDate(tags, field);
      store(row, native, (key) => (date ? [/^year$/i.test(key) ? date.slice(0, 4) : date] : []));
    } else if (totalField) {
      if (!changed.has(field) && !changed.has(totalField)) continue;
      const packed = table.rows.find((other) => other.field === totalField)!.keys[native.system].length === 0;
      const [number, total] = [tags[field], tags[totalField]] as (number | undefined)[];
      store(row, native, (_, present) => {
        const slashed = present[0]?.includes('/');
        if (!packed && !slashed && !changed.has(field)) return present;
        // A total that was found after a slash stays there until it is itself edited.
        if (total && (packed || (slashed && !changed.has(totalField)))) return [`${number ?? 0}/${total}`];
        return formatValue(type, number);
      });
    } else if (changed.has(field)) {
      store(row, native, (key, present) =>
        (type === 'gain' || type === 'peak') && isSoundCheck(key)
          ? [writeSoundCheck(present[0]!, type, Number(tags[field] ?? 0))]
          : formatValue(type, tags[field]),
      );
    }
  }
}
