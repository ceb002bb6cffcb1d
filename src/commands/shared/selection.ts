import { msg } from '../../i18n/message.js';
import type { ModelKind } from '../../library/fields.js';
import { describeModels } from '../../operations/describe.js';
import { ChardError } from '../../util/errors.js';
import { join } from '../../util/path.js';
import { quoteWord } from '../../syntax/shell-words.js';
import type { CommandCall } from '../types.js';

export interface Selection {
  kind: ModelKind;
  ids: number[];
}

/** `words` as one query. A path among them that exists as typed is made a full path, whatever folder the user is in. */
export async function queryOf(
  { session, resolvePath }: Pick<CommandCall, 'session' | 'resolvePath'>,
  words: readonly string[],
): Promise<string> {
  async function term(word: string): Promise<string> {
    const [, sign = '', named, bare] = /^([-^]?)(?:path:(?!:)(.+)|([^:]*\/.*))$/s.exec(word) ?? [];
    const typed = named ?? bare;
    const path = typed === undefined ? undefined : resolvePath(typed);
    if (path === undefined || !(await session.host.files.stat(path).catch(() => null))) return word;
    return `${sign}path:${join(session.config.directory, path)}`;
  }
  return (await Promise.all(words.map(term))).map(quoteWord).join(' ');
}

/** What the query matches: albums with `-a`, and otherwise tracks. */
export function select({ session, options, query }: CommandCall, text = query): Selection {
  const kind = options.flag('album') ? 'album' : 'item';
  return { kind, ids: Array.from(session.library.ids(kind, text)) };
}

/** For commands that change things, where no match is a failure. */
export function selectSome(call: CommandCall, text?: string): Selection {
  const selection = select(call, text);
  if (selection.ids.length > 0) return selection;
  throw new ChardError(
    msg('no-match', '{kind, select, album {No matching albums found.} other {No matching items found.}}', {
      kind: selection.kind,
    }),
  );
}

export function tracksOf({ session }: CommandCall, { kind, ids }: Selection): number[] {
  return kind === 'item'
    ? ids
    : ids.flatMap((album) => session.library.album(album)?.items() ?? []).map(({ id }) => id);
}

/** One line each, by `template` or else the config's `format_item` or `format_album`. */
export function describe({ session }: CommandCall, { kind, ids }: Selection, template?: string): string[] {
  return describeModels(session.library, kind, ids, template);
}

/** Asks whether to go on with all of `entries`, none, or some, which are then shown and asked about one by one. */
export async function confirmSome<Entry>(
  { console }: CommandCall,
  entries: readonly Entry[],
  questions: { all: string; each: string },
  show: (entry: Entry) => void,
): Promise<Entry[]> {
  const choices = (...labels: string[]): { key: string; label: string }[] =>
    labels.map((label) => ({ key: label.charAt(0), label }));
  const answer = await console.choose(questions.all, choices('yes', 'no', 'select'), { fallback: 'y' });
  if (answer !== 's') return answer === 'y' ? [...entries] : [];
  const chosen: Entry[] = [];
  for (const entry of entries) {
    show(entry);
    const reply = await console.choose(questions.each, choices('yes', 'no', 'quit'));
    if (reply === 'q') break;
    if (reply === 'y') chosen.push(entry);
  }
  return chosen;
}
