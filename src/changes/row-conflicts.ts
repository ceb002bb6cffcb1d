import { msg, type Message } from '../i18n/message.js';
import { FIXED_FIELDS, type FieldValue, type ModelKind, type Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Album, Item, RowChange } from '../library/types.js';
import { isList, sameValue } from '../library/values.js';
import { FILE_FIELDS } from './operations.js';

export const modelOf = (library: LibraryCore, kind: ModelKind, id: number): Item | Album | undefined =>
  kind === 'item' ? library.item(id) : library.album(id);

/** A flexible field is stored as text, and its type may have been set or dropped since a change was made. */
function readsAs(text: FieldValue | undefined, typed: FieldValue | undefined): boolean {
  if (typeof text !== 'string' || typed === null || typed === undefined || typeof typed === 'string') return false;
  return isList(typed) ? typed.join('; ') === text : text.trim() !== '' && Number(text) === Number(typed);
}

/** The fields of an edit that no longer hold what it expects. */
export function driftedFields(model: Item | Album, before: Values): string[] {
  const holds = (field: string): boolean => sameValue(model.stored(field), before[field]);
  const drifted = Object.keys(before).filter((field) => !FILE_FIELDS.has(field) && !holds(field));
  // A flexible field may hold text that its type cannot read; `values` gives that as it is.
  const raw = drifted.length > 0 ? model.values() : {};
  const isSame = (field: string): boolean =>
    sameValue(raw[field], before[field]) ||
    (!FIXED_FIELDS[model.kind].has(field) &&
      (readsAs(raw[field], before[field]) || readsAs(before[field], raw[field])));
  return drifted.filter((field) => !isSame(field));
}

/** beets, sharing the library file, gives the id of a removed row to the next one that it adds. */
export function usurpation(model: Item | Album | undefined, { before, after }: RowChange): Message | undefined {
  const values = before && after ? undefined : (before ?? after);
  if (!model || !values) return undefined;
  const name = model.kind === 'item' ? 'path' : 'album';
  const differs = (field: string): boolean => !sameValue(model.stored(field) || null, values[field] || null);
  if (!differs('added') || !differs(name)) return undefined;
  return msg('id-taken', '"{name}" was left as it is: "{other}" has taken its id in the library.', {
    name: String(values[name]),
    other: String(model.stored(name)),
  });
}
