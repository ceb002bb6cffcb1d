import { mapAll } from '../../../changes/helpers.js';
import { labelled } from '../../../changes/label.js';
import type { Note, Step } from '../../../changes/types.js';
import { msg, sentences, type Message } from '../../../i18n/message.js';
import type { LibraryCore } from '../../../library/library-core.js';
import { reasonOf } from '../../../util/errors.js';
import { dirname } from '../../../util/path.js';
import { EMBEDDED_WIDTH, type SizedImage } from '../../covers/sizes.js';
import { lookAtCover, needsFullSizeCopy, type CoverFault, type Release } from '../covers/look.js';
import { planCoverMend } from '../covers/plan.js';
import type { Kind, Offer, Search } from '../types.js';

interface Data {
  release: Release;
  fault: CoverFault['fault'];
}

const MOST_WHEN_QUICK = 100;
const RELEASES_A_TURN = 16;
/** For each release, the state of its files when its cover was last found sound; `null` once it has had a fault. */
const looked = new WeakMap<LibraryCore, Map<string, string | null>>();

const sizeOf = ({ width, height, data }: SizedImage): Message =>
  msg('cover-size', '{width} × {height}, {kilobytes, number} kB', {
    width: String(width),
    height: String(height),
    kilobytes: Math.ceil(data.length / 1000),
  });

function wordsFor(release: Release, found: CoverFault): Pick<Offer, 'subject' | 'before' | 'after' | 'reason'> {
  const inTags = msg('cover-in-tags', 'Cover in the tags');
  const before = sizeOf(found.embedded);
  if (found.fault === 'small-file') {
    const reason = msg('cover-file-small', 'The cover file is small, and the tags hold a larger one.');
    return { subject: msg('cover-file', 'Cover file'), before: sizeOf(found.file), after: before, reason };
  }
  const source = found.fault === 'oversized' ? found.embedded : found.file;
  const after = msg('cover-width', '{width} pixels wide', { width: String(Math.min(source.width, EMBEDDED_WIDTH)) });
  const reason =
    found.fault === 'small-embedded'
      ? msg('cover-small', 'The cover in the tags is small, and a larger one lies beside the tracks.')
      : sentences(
          msg(
            'cover-oversized',
            'The cover is oversized: it takes room in every track, and some players do not show it.',
          ),
          release.album === undefined
            ? msg('cover-kept-in-history', 'Only the history keeps the large one.')
            : needsFullSizeCopy(release, found)
              ? msg('cover-will-be-kept', 'The large one is saved beside the tracks.')
              : undefined,
        );
  return { subject: inTags, before, after, reason };
}

const askedAlbums = ({ tracks }: Search<Data>): number =>
  [...tracks.albums().values()].filter((rows) => rows.some((row) => tracks.isAsked(row))).length;

/** Those that the user asked about and that may have a picture, each with the state of its files. */
async function releasesOf({ tracks, checkpoint }: Search<Data>): Promise<{ release: Release; state: string }[]> {
  const column = async (field: string): Promise<readonly number[]> => (await checkpoint(), tracks.number(field));
  const [albumIds, hasCover, mtime] = [await column('album_id'), tracks.stored('has_cover_art'), await column('mtime')];
  const [size, bitrate, length] = [await column('filesize'), await column('bitrate'), await column('length')];
  const tagBytes = (row: number): number => size[row]! - (bitrate[row]! * length[row]!) / 8;
  const groups: (readonly number[])[] = [...tracks.albums().values()];
  albumIds.forEach((album, row) => album || groups.push([row]));
  const releases = [];
  for (const [n, rows] of groups.entries()) {
    if (n % 512 === 0) await checkpoint();
    const pictured = rows.filter((row) => hasCover[row] !== false && hasCover[row] !== 0);
    const album = albumIds[rows[0]!] || undefined;
    if ((pictured.length === 0 && !album) || !rows.some((row) => tracks.isAsked(row))) continue;
    const sample = pictured.reduce(
      (best, row) => (tagBytes(row) > tagBytes(best) ? row : best),
      pictured[0] ?? rows[0]!,
    );
    const beside = tracks.folders().get(dirname(tracks.paths[sample]!)) ?? [];
    const sharesFolder = !album || beside.some((row) => albumIds[row] !== album);
    const release = { album, items: rows.map((row) => tracks.ids[row]!), sample: tracks.ids[sample]!, sharesFolder };
    releases.push({ release, state: `${tracks.paths[sample]} ${size[sample]} ${mtime[sample]}` });
  }
  return releases;
}

export default {
  name: 'covers',
  title: msg('tidy-covers', 'Covers'),
  description: msg('tidy-covers-about', 'Small covers where a larger one is at hand, and oversized ones in tags.'),

  async find(search) {
    const { context } = search;
    const known = looked.get(context.library) ?? new Map<string, string | null>();
    // Reading the columns would cost more than a quick run has to spare.
    if (search.quick && known.size === 0 && askedAlbums(search) > MOST_WHEN_QUICK) return search.postpone();
    looked.set(context.library, known);
    const idOf = ({ album, sample }: Release): string => (album ? `album ${album}` : `track ${sample}`);
    const due = (await releasesOf(search)).filter(({ release, state }) => known.get(idOf(release)) !== state);
    if (search.quick && due.length > MOST_WHEN_QUICK) return search.postpone();

    for (let from = 0; from < due.length; from += RELEASES_A_TURN) {
      await search.checkpoint();
      await mapAll(due.slice(from, from + RELEASES_A_TURN), async ({ release, state }) => {
        const [id, found] = [idOf(release), await lookAtCover(context, release)];
        // An undo can bring a fault back and leave the tracks as they are.
        known.set(id, found || known.get(id) === null ? null : state);
        if (!found) return;
        if (found.fault === 'small') {
          const size = sizeOf(found.best);
          const reason = msg('cover-only-small', 'The cover is small ({size}), and no larger one is at hand.', {
            size,
          });
          return search.remark({ items: release.items, reason });
        }
        const { fault, embedded } = found;
        search.offer({
          key: `${id} ${fault} ${embedded.data.length}`,
          items: release.items,
          ...wordsFor(release, found),
          sure: false,
          removes: fault === 'small-file',
          data: { release, fault },
        });
      });
    }
  },

  async plan(context, accepted, { signal, checkpoint, onProgress }) {
    const [steps, notes]: [Step[], Note[]] = [[], []];
    for (const [done, { offer }] of accepted.entries()) {
      await checkpoint?.();
      signal?.throwIfAborted();
      onProgress?.({ done, total: accepted.length });
      const { release, fault } = offer.data;
      try {
        const piece = await planCoverMend(context, release, fault, signal);
        steps.push(...piece.steps);
        notes.push(...piece.notes);
      } catch (cause) {
        signal?.throwIfAborted();
        const item = release.sample;
        notes.push({ level: 'held', item, path: context.library.item(item)?.path, ...reasonOf(cause) });
      }
    }
    return { ...labelled(msg('mend-covers', 'Mend covers')), steps, notes };
  },
} satisfies Kind<Data>;
