import type { UniqueConfig } from '../config/types.js';
import type { Column } from '../engine/column.js';
import type { Answer } from '../engine/template-run.js';
import type { Mirror } from '../engine/types.js';
import type { ModelKind } from '../library/fields.js';

const words = (text: string | undefined): string[] | undefined => text?.match(/\S+/g) ?? undefined;

/** The config's settings, under the arguments of one `%aunique` or `%sunique`. */
export function uniqueSettings(
  defaults: UniqueConfig,
  [keys, disambiguators, bracket]: readonly string[],
): UniqueConfig {
  return {
    keys: words(keys) ?? defaults.keys,
    disambiguators: words(disambiguators) ?? defaults.disambiguators,
    bracket: bracket ?? defaults.bracket,
  };
}

/** For each row, what tells it from the other models that have the same keys: ` [1998]`, or nothing. */
export function disambiguate(
  mirror: Mirror,
  kind: ModelKind,
  rows: readonly number[],
  { keys, disambiguators, bracket }: UniqueConfig,
  show: (field: string, rows: readonly number[]) => readonly Answer[],
): Answer[] {
  const [open = '', close = ''] = [...bracket].length === 2 ? bracket : [];
  const answers: Answer[] = rows.map(() => '');
  const rivals = findRivals(mirror, kind, rows, keys);
  let undecided = [...rows.keys()].filter((n) => rivals[n]!.length > 1);
  for (const field of disambiguators) {
    if (!undecided.length) break;
    const groups = [...new Set(undecided.map((n) => rivals[n]!))];
    const column = mirror.column(kind, field, { rows: groups.flat() });
    const told = new Set(groups.filter((group) => allDiffer(column, group)));
    const decided = undecided.filter((n) => told.has(rivals[n]!));
    undecided = undecided.filter((n) => !told.has(rivals[n]!));
    show(
      field,
      decided.map((n) => rows[n]!),
    ).forEach((text, at) => {
      answers[decided[at]!] = text instanceof Error ? text : text ? ` ${open}${text}${close}` : '';
    });
  }
  mirror
    .idsOf(
      kind,
      undecided.map((n) => rows[n]!),
    )
    .forEach((id, at) => {
      answers[undecided[at]!] = ` ${open}${id}${close}`;
    });
  return answers;
}

/** A field that is missing counts as empty. */
function allDiffer(column: Column, rows: readonly number[]): boolean {
  const codes = column.codes();
  return new Set(rows.map((row) => (column.text(codes[row]!) ? codes[row] : -1))).size === rows.length;
}

/** For each row, all the rows that agree with it in every key. Rows that agree share one array. */
function findRivals(mirror: Mirror, kind: ModelKind, rows: readonly number[], keys: readonly string[]): number[][] {
  // Each key splits the groups further, and drops the rows that no longer agree with any that was asked about.
  let candidates: ArrayLike<number> & Iterable<number> = mirror.liveRows(kind);
  const groupOf = new Int32Array(mirror.rowCount(kind));
  for (const key of keys) {
    const column = mirror.column(kind, key);
    const [codes, entryCount] = [column.codes(), column.entryCount];
    const groups = new Map<number, number>();
    const isWanted = new Uint8Array(entryCount);
    for (const row of rows) {
      const pair = groupOf[row]! * entryCount + codes[row]!;
      if (!groups.has(pair)) groups.set(pair, groups.size);
      isWanted[codes[row]!] = 1;
    }
    const kept: number[] = [];
    for (const row of candidates) {
      const group = isWanted[codes[row]!] ? groups.get(groupOf[row]! * entryCount + codes[row]!) : undefined;
      if (group === undefined) continue;
      groupOf[row] = group;
      kept.push(row);
    }
    candidates = kept;
  }
  const members: number[][] = [];
  for (const row of candidates) (members[groupOf[row]!] ??= []).push(row);
  return rows.map((row) => members[groupOf[row]!]!);
}
