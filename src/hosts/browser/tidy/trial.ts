import { isPlaceholder } from '../../../filenames/placeholders.js';
import type { LibraryCore } from '../../../library/library-core.js';
import type { Proposal, Review } from '../../../operations/tidy/views.js';
import { dirname } from '../../../util/path.js';
import type { Watch } from '../../../util/progress.js';
import type { Trial, TrialFolder, TrialPreview } from './types.js';

const TRACKS_SHOWN = 60;
const FOLDERS_SHOWN = 100;
const FEWEST_A_FOLDER = 2;
const PROPOSALS_A_TURN = 720;

function replaces({ field, before }: Proposal): boolean {
  const kind = field === 'albumartist' ? 'artist' : field;
  const hasPlaceholders = kind === 'title' || kind === 'artist' || kind === 'album';
  return before !== '' && !(hasPlaceholders && typeof before === 'string' && isPlaceholder(kind, before));
}

/**
 * What a pattern or a code page makes of these tracks, and the ids of the proposals that the user wants. With no review,
 * the tracks' paths, to write a pattern by.
 */
export async function previewOf(
  library: LibraryCore,
  ids: Uint32Array,
  review: Review | undefined,
  { fillOnly, folders: { all, except } = { all: true, except: [] } }: Trial,
  { checkpoint }: Watch,
): Promise<{ preview: TrialPreview; wanted: string[] }> {
  const [others, paths, wanted] = [new Set(except), new Set<string>(), [] as string[]];
  const folders = new Map<string, TrialFolder>();
  let [changed, replaced] = [0, 0];

  function add(proposal: Proposal): void {
    const { id, path, subject, field, before, after } = proposal;
    const isReplacing = replaces(proposal);
    if (fillOnly && isReplacing) return;
    const folder = dirname(path);
    const own = folders.get(folder) ?? { folder, tracks: 0, rows: [] };
    folders.set(folder, own);
    const isTicked = all !== others.has(folder);
    if (!paths.has(path)) {
      paths.add(path);
      own.tracks++;
      if (isTicked) changed++;
      if (own.rows.length < TRACKS_SHOWN) own.rows.push({ path, changes: [] });
    }
    const row = own.rows.at(-1)!;
    if (row.path === path) row.changes.push({ subject, field, before, after });
    if (isTicked) wanted.push(id);
    if (isTicked && isReplacing) replaced++;
  }

  for (let offset = 0, total = 1; review && offset < total; offset += PROPOSALS_A_TURN) {
    await checkpoint?.();
    const page = review.proposals({}, { offset, limit: PROPOSALS_A_TURN });
    total = page.total;
    page.proposals.forEach(add);
  }
  const limit = Math.max(FEWEST_A_FOLDER, Math.floor(TRACKS_SHOWN / (folders.size || 1)));
  const shown = [...folders.values()]
    .slice(0, FOLDERS_SHOWN)
    .map((own) => ({ ...own, rows: own.rows.slice(0, limit) }));
  const first = library.column('item', 'path', ids.subarray(0, TRACKS_SHOWN), { stored: true }).map(String);
  const unchanged = first.filter((path) => !paths.has(path));
  const moreFolders = folders.size - shown.length;
  return { preview: { tracks: ids.length, changed, replaced, folders: shown, moreFolders, unchanged }, wanted };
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
