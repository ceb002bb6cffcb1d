import type { UniqueConfig } from '../config/types.js';
import type { Column } from '../engine/column.js';
import type { Answer } from '../engine/template-run.js';
import { NO_ROW, type Mirror } from '../library/contracts/mirror.js';
import { FIXED_FIELDS, type ModelKind } from '../library/fields.js';
import type { Subjects } from './fields.js';

type Source = Pick<Subjects, 'context' | 'mirror' | 'kind'>;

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
  source: Source,
  rows: readonly number[],
  { keys, disambiguators, bracket }: UniqueConfig,
  show: (field: string, rows: readonly number[]) => readonly Answer[],
): Answer[] {
  const { mirror, kind } = source;
  const [open = '', close = ''] = [...bracket].length === 2 ? bracket : [];
  const answers: Answer[] = rows.map(() => '');
  const rivals = findRivals(source, rows, keys);
  let undecided = [...rows.keys()].filter((n) => rivals[n]!.length !== 1);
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

/** An album's rivals are albums, and a singleton's are singletons. */
function population(mirror: Mirror, kind: ModelKind): ArrayLike<number> {
  const rows = mirror.liveRows(kind);
  if (kind === 'album') return rows;
  const albumRows = mirror.albumRows();
  const singletons: number[] = [];
  for (let n = 0; n < rows.length; n++) if (albumRows[rows[n]!] === NO_ROW) singletons.push(rows[n]!);
  return singletons;
}

/**
 * The column to search for a key, and the code that each row looks for in it. beets searches what is stored for what
 * is shown, so a model whose key a plugin rewrites does not find itself.
 */
function searchFor(source: Source, key: string, rows: readonly number[]): [Column, number[]] {
  const { mirror, context, kind } = source;
  const shown = mirror.column(kind, key);
  const isRewritten = FIXED_FIELDS[kind].has(key) && context.extensions.fields[kind].has(key);
  const stored = isRewritten ? mirror.column(kind, key, { stored: true }) : shown;
  const codes = shown.codes();
  const wanted = rows.map((row) => codes[row]!);
  if (!isRewritten) return [shown, wanted];
  const codeOfText = new Map(stored.texts().map((text, code) => [text, code]));
  return [stored, wanted.map((code) => codeOfText.get(shown.text(code)) ?? stored.entryCount)];
}

/** For each row, all the rows that agree with it in every key. Rows that agree share one array. */
function findRivals(source: Source, rows: readonly number[], keys: readonly string[]): number[][] {
  // Each key splits the groups further, and drops the candidates that no longer agree with any of the rows.
  let candidates = population(source.mirror, source.kind);
  let groupOfCandidate: ArrayLike<number> = new Int32Array(candidates.length);
  let groupOfRow = rows.map(() => 0);
  for (const key of keys) {
    const [column, wanted] = searchFor(source, key, rows);
    const [codes, width] = [column.codes(), column.entryCount + 1];
    const groups = new Map<number, number>();
    const isWanted = new Uint8Array(width);
    groupOfRow = groupOfRow.map((group, n) => {
      const pair = group * width + wanted[n]!;
      if (!groups.has(pair)) groups.set(pair, groups.size);
      isWanted[wanted[n]!] = 1;
      return groups.get(pair)!;
    });
    const [kept, keptGroups]: [number[], number[]] = [[], []];
    for (let n = 0; n < candidates.length; n++) {
      const code = codes[candidates[n]!]!;
      const group = isWanted[code] ? groups.get(groupOfCandidate[n]! * width + code) : undefined;
      if (group === undefined) continue;
      kept.push(candidates[n]!);
      keptGroups.push(group);
    }
    [candidates, groupOfCandidate] = [kept, keptGroups];
  }
  const members = rows.map((): number[] => []);
  for (let n = 0; n < candidates.length; n++) members[groupOfCandidate[n]!]!.push(candidates[n]!);
  return groupOfRow.map((group) => members[group]!);
}
