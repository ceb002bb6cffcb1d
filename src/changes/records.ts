import { msg, type Message } from '../i18n/message.js';
import type { LibraryCore } from '../library/library-core.js';
import { ChardError } from '../util/errors.js';
import { JOURNAL_RECORDS } from './journal.js';
import type { RecordEdit } from './types.js';

/** JSON with the keys of each object in order, so that equal values give equal text. */
const canonical = (value: unknown): string | undefined =>
  JSON.stringify(value, (_, inner: unknown) =>
    inner && typeof inner === 'object' && !Array.isArray(inner)
      ? Object.fromEntries(Object.entries(inner).sort(([a], [b]) => (a < b ? -1 : 1)))
      : inner,
  );

export const recordId = ({ name, key }: RecordEdit): string => JSON.stringify([name, key]);

function storable({ name, key, before, after }: RecordEdit): RecordEdit {
  if (typeof name !== 'string' || typeof key !== 'string') {
    throw new ChardError(msg('unnamed-record', 'A change to a record needs its name and its key, as text.'));
  }
  if (JOURNAL_RECORDS.includes(name)) {
    throw new ChardError(
      msg('journal-records', 'A plan cannot change the records "{name}": they hold the history.', { name }),
    );
  }
  const copy = (value: unknown): unknown => (value === undefined ? undefined : JSON.parse(JSON.stringify(value)));
  try {
    return { name, key, before: copy(before), after: copy(after) };
  } catch (cause) {
    const reason = msg('record-not-json', 'The record "{key}" cannot be stored: its value is not JSON.', { key });
    throw new ChardError(reason, { cause });
  }
}

/** A step's changes as they will be stored, without those that change nothing. Throws for any that may not be made. */
export const checkedEdits = (edits: readonly RecordEdit[]): RecordEdit[] =>
  edits.map(storable).filter(({ before, after }) => canonical(before) !== canonical(after));

export const reversedEdits = (edits: readonly RecordEdit[]): RecordEdit[] =>
  edits.map((edit) => ({ ...edit, before: edit.after, after: edit.before })).reverse();

/** One for each record that would not hold `before` when its turn came. */
export function staleRecords(library: LibraryCore, edits: readonly RecordEdit[]): Message[] {
  const planned = new Map<string, unknown>();
  return edits.flatMap((edit) => {
    const { name, key, before, after } = edit;
    const id = recordId(edit);
    const held = planned.has(id) ? planned.get(id) : library.records(name).get(key);
    planned.set(id, after);
    if (canonical(held) === canonical(before)) return [];
    return [msg('record-changed', 'The record "{key}" of {name} has changed since.', { name, key })];
  });
}

export function writeRecords(library: LibraryCore, edits: readonly RecordEdit[]): void {
  for (const { name, key, after } of edits) {
    if (after === undefined) library.records(name).delete(key);
    else library.records(name).set(key, after);
  }
}
