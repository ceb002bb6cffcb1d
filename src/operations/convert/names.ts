import type { PathFormat } from '../../config/types.js';
import { toMessage, type Message } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import { basename, dirname, extension, foldPath, join, withoutExtension } from '../../util/path.js';
import type { ConvertSettings } from './settings.js';

export type LegalName = (name: string) => string;

/** Unlike the library's, these have no built-in formats for compilations and singletons behind them. */
function formatsOf({ paths }: ConvertSettings, library: LibraryCore): PathFormat[] | undefined {
  const own = Object.entries(paths).flatMap(([query, given]) => (given ? [{ query, template: String(given) }] : []));
  const fallback = [...own, ...library.config.paths].find(({ query }) => query === 'default');
  if (own.length === 0 || !fallback) return undefined;
  const lacking = ['default', 'comp', 'singleton'].filter((name) => !own.some(({ query }) => query === name));
  return [...own, ...lacking.map((query) => ({ query, template: fallback.template }))];
}

/** Where the path formats put each track in another folder, without its extension, or why they cannot. */
export function stemsOf(
  library: LibraryCore,
  ids: ArrayLike<number>,
  settings: ConvertSettings,
  legalName: LegalName,
): Map<number, string | Message> {
  const { moves } = library.paths.planMoves(ids, { formats: formatsOf(settings, library), legalName });
  return new Map(
    moves.map(({ id, to, status, reason, reasonMessage }) => [
      id,
      status === 'failed'
        ? (reasonMessage ?? toMessage(reason ?? ''))
        : withoutExtension(to.split('/').map(legalName).join('/')),
    ]),
  );
}

export function numbered(path: string, number: number, legalName: LegalName): string {
  const ending = extension(path);
  const tail = number ? `.${number}${ending}` : ending;
  const stem = [...withoutExtension(basename(path))];
  // A name that is cut to fit must keep its number.
  while (stem.length > 1 && !legalName(stem.join('') + tail).endsWith(tail)) stem.pop();
  return join(dirname(path), legalName(stem.join('') + tail));
}

/**
 * Gives each track a path of its own: of two with one destination, the second gets `Title.1.mp3`. `owners` are the tracks
 * that earlier runs gave paths to, by `foldPath`, and each keeps the one that it has.
 */
export function distinctPaths(
  wanted: ReadonlyMap<number, string>,
  owners: ReadonlyMap<string, number>,
  legalName: LegalName,
): Map<number, string> {
  const unnumbered = (path: string): string => withoutExtension(path).replace(/\.\d+$/, '') + extension(path);
  const given = new Map<number, string>();
  for (const [held, id] of owners) {
    const path = wanted.get(id);
    if (path === undefined || given.has(id)) continue;
    const number = unnumbered(held) === foldPath(path) ? Number(/\d+$/.exec(withoutExtension(held))?.[0]) : 0;
    const own = [0, number || 0].map((n) => numbered(path, n, legalName)).find((one) => foldPath(one) === held);
    if (own) given.set(id, own);
  }
  const taken = new Set(owners.keys());
  const next = new Map<string, number>();
  for (const [id, path] of [...wanted].sort(([a], [b]) => a - b)) {
    if (given.has(id)) continue;
    let number = next.get(foldPath(path)) ?? 0;
    while (taken.has(foldPath(numbered(path, number, legalName)))) number++;
    const free = numbered(path, number, legalName);
    next.set(foldPath(path), number + 1);
    taken.add(foldPath(free));
    given.set(id, free);
  }
  return given;
}
