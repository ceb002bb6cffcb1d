import type { LibraryCore } from '../../../library/library-core.js';
import type { Review } from '../../../operations/tidy/views.js';
import { groupBy } from '../../../util/group-by.js';
import { dirname } from '../../../util/path.js';
import type { Watch } from '../../../util/progress.js';
import type { TrialPreview } from './types.js';

const TRACKS_SHOWN = 60;
/** Enough for that many tracks, with every field that a pattern is likely to name. */
const PROPOSALS_READ = TRACKS_SHOWN * 12;

/** What a pattern or a code page makes of these tracks. With no review, their paths, to write a pattern by. */
export function previewOf(library: LibraryCore, ids: Uint32Array, review?: Review): Omit<TrialPreview, 'replaced'> {
  const proposals = review?.proposals({}, { limit: PROPOSALS_READ }).proposals ?? [];
  const rows = [...groupBy(proposals, ({ path }) => path)].slice(0, TRACKS_SHOWN).map(([path, own]) => ({
    path,
    changes: own.map(({ subject, field, before, after }) => ({ subject, field, before, after })),
  }));
  const changed = review?.counts().tracks ?? 0;
  if (changed === rows.length) {
    const shown = new Set(rows.map(({ path }) => path));
    const paths = library.column('item', 'path', ids.subarray(0, TRACKS_SHOWN), { stored: true }).map(String);
    rows.push(...paths.filter((path) => !shown.has(path)).map((path) => ({ path, changes: [] })));
  }
  return { tracks: ids.length, changed, rows: rows.slice(0, TRACKS_SHOWN) };
}

export async function countReplaced(review: Review, { checkpoint }: Watch): Promise<number> {
  let replaced = 0;
  for (let offset = 0, total = 1; offset < total; offset += PROPOSALS_READ) {
    await checkpoint?.();
    const page = review.proposals({}, { offset, limit: PROPOSALS_READ });
    total = page.total;
    replaced += page.proposals.filter(({ before }) => before !== '').length;
  }
  return replaced;
}

/** The tracks under the same heading as this one: its album's, or those of its folder that are in none. */
export function tracksBeside(library: LibraryCore, id: number): ArrayLike<number> {
  const item = library.item(id);
  if (!item) return [];
  const album = item.stored('album_id');
  const ids = library.queries.ids('item', album ? `album_id:${Number(album)}` : 'singleton:true', { sort: [] });
  if (album) return ids;
  const paths = library.column('item', 'path', ids, { stored: true });
  const folder = dirname(String(paths[ids.indexOf(id)]));
  return ids.filter((_, n) => dirname(String(paths[n])) === folder);
}
