import { dirname } from '../../util/path.js';
import type { Entry } from './entries.js';
import type { TrackColumns } from './tracks.js';

/** The proposals for an album, or for the tracks of one folder that are in none. */
export interface Group {
  readonly key: string;
  entries: Entry[];
}

const FIELD_ORDER = ['disc', 'track', 'title', 'artist', 'album', 'albumartist', 'year'];
const ROWS_A_TURN = 2048;

const rankOf = (entry: Entry): number =>
  entry.offer ? -1 : FIELD_ORDER.indexOf(entry.field) + 1 || FIELD_ORDER.length + 1;
const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export function groupKey({ stored, paths }: TrackColumns, row: number): string {
  const album = stored('album_id')[row];
  return album ? `album ${Number(album)}` : `folder ${dirname(paths[row]!)}`;
}

/** What the user asked about, by path. */
export async function groupEntries(
  tracks: TrackColumns,
  byRow: readonly (Entry[] | undefined)[],
  checkpoint: () => Promise<void>,
): Promise<Group[]> {
  const { paths } = tracks;
  const found = new Map<string, { first: string; lists: Entry[][] }>();
  for (let row = 0; row < byRow.length; row++) {
    if (row % ROWS_A_TURN === 0) await checkpoint();
    const entries = tracks.isAsked(row) ? byRow[row] : byRow[row]?.filter(({ offer }) => offer);
    if (!entries?.length) continue;
    entries.sort((a, b) => rankOf(a) - rankOf(b));
    const key = groupKey(tracks, row);
    const group = found.get(key);
    if (!group) found.set(key, { first: paths[row]!, lists: [entries] });
    else group.lists.push(entries);
  }
  const groups: Group[] = [];
  for (const [key, { lists }] of [...found].sort(([, a], [, b]) => compare(a.first, b.first))) {
    if (groups.length % 256 === 0) await checkpoint();
    groups.push({ key, entries: lists.sort(([a], [b]) => compare(paths[a!.row]!, paths[b!.row]!)).flat() });
  }
  return groups;
}
