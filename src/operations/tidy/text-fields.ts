import type { Message } from '../../i18n/message.js';
import type { FieldValue } from '../../library/fields.js';
import type { Search } from './types.js';

/** What a rule makes of one text. */
export interface Rewrite {
  text: string;
  reason: Message;
  sure: boolean;
}

export type Rule = (text: string) => Rewrite | undefined;

const ROWS_A_TURN = 2048;

/** Proposes what a rule makes of a text, or of each entry of a list. */
export function proposeRewrite(
  search: Search,
  row: number,
  field: string,
  value: string | readonly string[],
  rule: Rule,
): void {
  if (typeof value === 'string') {
    const rewrite = value ? rule(value) : undefined;
    if (rewrite) search.propose(row, field, rewrite.text, rewrite.reason, rewrite.sure);
    return;
  }
  const rewrites = value.map(rule);
  const first = rewrites.find((rewrite) => rewrite);
  if (!first) return;
  const entries = new Set(value.map((entry, n) => rewrites[n]?.text ?? entry).filter(Boolean));
  search.propose(
    row,
    field,
    [...entries],
    first.reason,
    rewrites.every((rewrite) => rewrite?.sure ?? true),
  );
}

/** A field's column, as lists if it holds lists. */
export const columnOf = ({ tracks, context }: Search, field: string): readonly (string | readonly string[])[] =>
  context.library.typeOf('item', field)?.kind === 'list' ? tracks.list(field) : tracks.text(field);

/** A field of a few tracks, as it is stored. That spares reading its whole column. */
export const storedAt = (
  { tracks, context }: Search,
  field: string,
  rows: readonly number[],
): (FieldValue | undefined)[] =>
  context.library.column(
    'item',
    field,
    rows.map((row) => tracks.ids[row]!),
    { stored: true },
  );

/** Applies a rule to a field of every track, asking it once for each run of the same text. */
export async function rewriteField(search: Search, field: string, rule: Rule): Promise<void> {
  let [last, answer]: [string?, Rewrite?] = [];
  const remembering: Rule = (text) => (text === last ? answer : (answer = rule((last = text))));
  const column = columnOf(search, field);
  for (let row = 0; row < column.length; row++) {
    if (row % ROWS_A_TURN === 0) await search.checkpoint();
    if (column[row]!.length) proposeRewrite(search, row, field, column[row]!, remembering);
  }
}

/** Makes each message once, by its key. */
export function sharing<Key>(make: (key: Key) => Message): (key: Key) => Message {
  const made = new Map<Key, Message>();
  return (key) => made.get(key) ?? made.set(key, make(key)).get(key)!;
}
