import { msg, sentences } from '../../../i18n/message.js';
import { groupBy } from '../../../util/group-by.js';
import { dirname } from '../../../util/path.js';
import { findSameSound } from '../../findings/same-sound.js';
import { lookAtCopies } from '../duplicates/flaws.js';
import { passTags } from '../duplicates/pass-tags.js';
import { IDENTITY, planDuplicates, type CopyData } from '../duplicates/plan.js';
import { compareCopies, describeCopy, factsOf, measureCopies, whyBest, type Evidence } from '../duplicates/ranking.js';
import { findRecordings } from '../duplicates/recordings.js';
import { CopyFinder, type CopySet } from '../duplicates/sets.js';
import type { Kind, Offer, Search } from '../types.js';

const UNTITLED = msg('no-title', 'No title');

export default {
  name: 'duplicates',
  title: msg('duplicates', 'Duplicates'),
  description: msg('duplicate-copies', 'Albums and tracks that are there twice. The spare copies go to the trash.'),
  async find(search) {
    const { context, tracks, signal, checkpoint } = search;
    const sameSound = await findSameSound(context, { among: tracks.ids, signal, checkpoint });
    const recordings = await findRecordings(search, sameSound);
    if (recordings.length === 0) return;
    const finder = new CopyFinder(search);
    const sets = (await finder.find(recordings)).filter(({ copies }) =>
      copies.some((rows) => rows.some(tracks.isAsked)),
    );
    const rows = [...new Set(sets.flatMap(({ copies }) => copies.flat()))];
    const [facts, looks] = [await factsOf(search, rows), await lookAtCopies(search, rows)];
    for (const set of sets) {
      await checkpoint();
      const offer = offerFor(search, set, { recordingOf: finder.recordingOf, facts, looks });
      if (offer) search.offer(offer);
    }
  },
  plan: planDuplicates,
  bequests: passTags,
} satisfies Kind<CopyData>;

function offerFor(search: Search, { type, copies }: CopySet, evidence: Evidence): Offer<CopyData> | undefined {
  const { looks, recordingOf } = evidence;
  const { tracks } = search;
  const idOf = (row: number): number => tracks.ids[row]!;
  const measured = measureCopies(search, copies, evidence);
  // An album is not broken up for the sake of one better file.
  const isOnAlbum = type === 'strays' && !measured[0]!.flaw;
  const ranked = isOnAlbum ? measured : measured.sort(compareCopies);
  const all = ranked.flatMap(({ rows }) => rows);

  /** A track goes only if the copy that is kept has it too, sound, and in a file of its own. */
  function swapsKeeping(kept: readonly number[]): (readonly [number, number])[] {
    const own = groupBy(
      kept.filter((row) => recordingOf.has(row) && !looks.get(row)?.flaw),
      (row) => recordingOf.get(row),
    );
    const stays = new Set(kept);
    return all.flatMap((row) => {
      const [twin] = (!stays.has(row) && own.get(recordingOf.get(row))) || [];
      const file = looks.get(row)?.file;
      return twin === undefined || (file && file === looks.get(twin)?.file) ? [] : [[idOf(row), idOf(twin)] as const];
    });
  }
  const swaps = ranked.map(({ rows }) => swapsKeeping(rows));
  const count = swaps[0]!.length;
  if (count === 0) return undefined;

  const left = all.length - ranked[0]!.rows.length - count;
  const placeOf = (rows: readonly number[]): string => {
    const folders = [...new Set(rows.map((row) => dirname(tracks.paths[row]!)))];
    const isShared =
      folders.length === 1 &&
      ranked.some((other) => other.rows !== rows && dirname(tracks.paths[other.rows[0]!]!) === folders[0]);
    const first = tracks.paths[rows[0]!]!;
    return rows.length === 1 ? first : isShared || folders.includes('') ? `${first}, …` : folders.join(', ');
  };
  const alternatives = ranked.map((copy, n) => ({
    label: placeOf(copy.rows),
    detail: describeCopy(copy),
    items: copy.rows.map(idOf),
    trashes: swaps[n]!.map(([id]) => id),
  }));
  const [first] = all as [number];
  return {
    key: all
      .map(idOf)
      .sort((a, b) => a - b)
      .join(),
    items: all.map(idOf),
    subject: tracks.text(ranked[0]!.rows.length > 1 ? 'album' : 'title')[first] || UNTITLED,
    before: msg('copies', '{count, plural, one {# copy} other {# copies}}', { count: ranked.length }),
    after: alternatives[0]!.label,
    reason: sentences(
      whyBest(ranked, isOnAlbum),
      left > 0 &&
        msg(
          'only-there',
          '{left, plural, one {# track that it lacks stays} other {# tracks that it lacks stay}} too.',
          { left },
        ),
    ),
    sure: false,
    removes: true,
    alternatives,
    data: {
      swaps,
      seen: new Map(all.map((row) => [idOf(row), IDENTITY.map((field) => tracks.stored(field)[row]).join('\0')])),
    },
  };
}
