import { DiskView } from '../../changes/disk.js';
import { lineOf, mapAll } from '../../changes/helpers.js';
import type { Note, RelinkStep } from '../../changes/types.js';
import { msg, type Message } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { FileSystem } from '../../platform/file-system.js';
import { CODE_PAGES, codePagesFor } from '../../playlists/code-pages.js';
import { entriesIn, MAX_LIST_BYTES } from '../../playlists/entries.js';
import { isCueSheet, isListPath } from '../../playlists/formats.js';
import { listText } from '../../playlists/list-text.js';
import { relinked } from '../../playlists/relinked.js';
import type { Link } from '../../playlists/types.js';
import { reasonOf } from '../../util/errors.js';
import { dirname, foldPath, isAbsolute } from '../../util/path.js';
import type { Watch } from '../../util/progress.js';
import { findLists } from './find.js';
import { Targets, type Moved } from './targets.js';

export interface FollowOptions extends Watch {
  /** The files are copied or brought in, so only the lists among them change, once they have arrived. */
  copied?: boolean;
  /** With `copied`: the folder that each `from` lies in, where that is not the music folder. */
  source?: FileSystem;
  /** Other copies take the files' places. A cue sheet describes its own files alone, so it stays as it is. */
  playlistsOnly?: boolean;
}

export interface Following {
  /** They belong after the plan's moves. */
  steps: RelinkStep[];
  notes: Note[];
}

const wordsIn = (text: string): string[] => foldPath(text).match(/[\p{L}\p{M}]*\P{ASCII}[\p{L}\p{M}]*/gu) ?? [];

/** Rewrites the playlists and cue sheets that name these files, and those that move themselves. */
export async function followMoves(
  { library, files }: { library: LibraryCore; files: FileSystem },
  moves: readonly Moved[],
  { copied, source, playlistsOnly, ...watch }: FollowOptions = {},
): Promise<Following> {
  if (moves.length === 0) return { steps: [], notes: [] };
  const { directory } = library.config;
  const planner = new Planner(moves, source ?? files, directory, source ? '' : directory, Boolean(copied));
  const lists = new Set(moves.map(({ from }) => from).filter(isListPath));
  if (!copied) {
    const { paths, problems } = await findLists(files, watch);
    for (const { path, ...reason } of problems) planner.warn(path, unread(path, reason));
    // A cue sheet names the files of its own album, so those of other albums need not be read.
    const near = new Set(moves.flatMap(({ from }) => (isAbsolute(from) ? [] : ['', ...lineOf(dirname(from))])));
    for (const path of paths)
      if (!isCueSheet(path) || (!playlistsOnly && near.has(dirname(dirname(path))))) lists.add(path);
  }
  const planned = await mapAll([...lists].sort(), async (path) => {
    await watch.checkpoint?.();
    watch.signal?.throwIfAborted();
    return planner.stepFor(path).catch((cause: unknown) => planner.warn(path, unread(path, reasonOf(cause))));
  });
  const notes = planner.notes.sort((a, b) => String(a.path).localeCompare(String(b.path)));
  const steps = planned.filter((step) => step !== undefined);
  return { steps, notes: steps.length > 0 ? [summaryOf(steps), ...notes] : notes };
}

function summaryOf(steps: readonly RelinkStep[]): Note {
  const path = steps[0]!.origin;
  const reason = msg(
    'lists-follow',
    '{more, plural, =0 {"{path}" is} one {"{path}" and # other playlist or cue sheet are} other {"{path}" and # other playlists and cue sheets are}} rewritten to name the tracks where they go.',
    { path, more: steps.length - 1 },
  );
  return { level: 'info', path, ...reason };
}

/** For a preview. */
export const describeRelink = ({ entries = 0 }: RelinkStep): Message =>
  msg('entries-follow', '{entries, plural, one {# entry is} other {# entries are}} rewritten', { entries });

const unread = (path: string, reason: Message): Message =>
  msg('list-unread', 'No playlist at "{path}" can follow its tracks. {reason}', { path, reason });

class Planner {
  readonly notes: Note[] = [];
  private readonly targets: Targets;
  private readonly destinations: Map<string, string>;
  private words: Set<string> | undefined;

  constructor(
    private readonly moves: readonly Moved[],
    private readonly files: FileSystem,
    private readonly directory: string,
    /** The full path of `files`, where it is known. */
    private readonly start: string,
    private readonly copied: boolean,
  ) {
    this.targets = new Targets(moves, new DiskView(files), start);
    this.destinations = new Map(moves.map(({ from, to }) => [from, to]));
  }

  warn(path: string, reason: Message): undefined {
    this.notes.push({ level: 'warning', path, ...reason });
  }

  async stepFor(origin: string): Promise<RelinkStep | undefined> {
    const file = await this.files.open(origin);
    if (file.size > MAX_LIST_BYTES) {
      const size = MAX_LIST_BYTES / 2 ** 20;
      return this.warn(
        origin,
        msg('list-too-large', '"{path}" is over {size} MB, so it is not rewritten.', { path: origin, size }),
      );
    }
    const bytes = new Uint8Array(await file.arrayBuffer());
    const path = this.destinations.get(origin) ?? origin;
    const codePage = this.codePageOf(origin, bytes);
    const links = await this.linksIn(origin, entriesIn(origin, bytes, codePage), dirname(path) !== dirname(origin));
    if (links.length === 0) return undefined;

    const step: RelinkStep = { kind: 'relink', path, origin, codePage, links, ...(this.copied && { copied: true }) };
    const result = relinked(bytes, step, { directory: this.directory, list: path }, ({ to }) => to);
    if (result.converted) {
      const reason = msg('list-converted', '"{path}" becomes UTF-8, as its encoding cannot spell the new names.', {
        path: origin,
      });
      this.notes.push({ level: 'info', path: origin, ...reason });
    }
    for (const name of result.refused)
      this.warn(
        origin,
        msg('list-cannot-name', 'A file such as "{path}" cannot name "{name}".', { path: origin, name }),
      );
    return result.entries.size > 0 ? { ...step, entries: result.entries.size } : undefined;
  }

  private async linksIn(list: string, entries: readonly string[], listMoves: boolean): Promise<Link[]> {
    const links: Link[] = [];
    const doubtful: string[] = [];
    for (const entry of new Set(entries)) {
      // From another folder, there is no way back to a file that stays.
      const link = await this.targets.linkOf(list, entry, listMoves && this.start !== '');
      if (link) links.push(link.base === 'disk' && this.start === '' ? { ...link, base: undefined } : link);
      else if (await this.targets.isDoubtful(list, entry)) doubtful.push(entry);
    }
    if (doubtful.length > 0) {
      this.warn(
        list,
        msg(
          'list-doubtful',
          '"{path}" has {count, plural, one {# entry that leads to no file here, and is} other {# entries that lead to no file here, and are}} left unchanged, such as "{entry}".',
          { path: list, count: doubtful.length, entry: doubtful[0]! },
        ),
      );
    }
    return links;
  }

  /** The one in which most entries name files that move, and most words of its titles are in their new names. */
  private codePageOf(list: string, bytes: Uint8Array): string {
    const [usual = ''] = CODE_PAGES;
    if (!listText(bytes, usual).usesCodePage) return usual;
    const words = (this.words ??= new Set(this.moves.flatMap(({ from, to }) => wordsIn(`${from}/${to}`))));
    const codePages = codePagesFor(bytes);
    let best = { codePage: codePages[0]!, score: 0 };
    for (const codePage of codePages) {
      const { raw, decode } = listText(bytes, codePage);
      const named = entriesIn(list, bytes, codePage).filter((entry) => this.targets.namesMover(list, entry));
      const known = wordsIn(raw.replace(/[^\r\n]+/g, decode)).filter((word) => words.has(word));
      const score = named.length * 100 + known.length;
      if (score > best.score) best = { codePage, score };
    }
    return best.codePage;
  }
}
