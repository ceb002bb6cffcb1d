import type { FieldValue, Values } from '../library/fields.js';
import type { Item } from '../library/types.js';
import { commonest } from '../util/commonest.js';
import { groupBy } from '../util/group-by.js';
import { dirname, foldPath } from '../util/path.js';
import { albumFolder } from './disc-folders.js';

/** All that grouping needs to know of a track. */
export interface Tagged {
  readonly path: string;
  readonly values: Values;
}

export interface StoredTrack extends Tagged {
  readonly id: number;
}

export const storedTrack = (item: Item): StoredTrack => ({ id: item.id, path: item.path, values: item.values() });

export const GROUPING_FIELDS = [
  'album',
  'albumartist',
  'artist',
  'mb_albumid',
  'year',
  'format',
  'disc',
  'track',
  'comp',
];

/** Names that differ only in letter case, Unicode form or outer spaces are one name. */
export const foldName = (value: FieldValue | undefined): string => foldPath(String(value || '').trim());
const textOf = ({ values }: Tagged, field: string): string => foldName(values[field]);
const albumNameOf = (track: Tagged): string => textOf(track, 'album');
const slotOf = ({ values }: Tagged): string => (values.track ? `${values.disc || 1}.${values.track}` : '');

/** How many tracks claim a disc and track number that another already has. */
function clashes(tracks: readonly Tagged[]): number {
  const slots = tracks.map(slotOf).filter(Boolean);
  return slots.length - new Set(slots).size;
}

/** Tracks without the field go with the part that has their artist, or else with the largest. */
function splitBy<Track extends Tagged>(tracks: Track[], field: string): Track[][] {
  const groups = groupBy(tracks, (track) => textOf(track, field));
  const blank = groups.get('') ?? [];
  groups.delete('');
  if (groups.size < 2) return [tracks];
  const parts = [...groups.values()];
  const largest = parts.reduce((a, b) => (b.length > a.length ? b : a));
  for (const track of blank) {
    const sharesArtist = (other: Tagged): boolean => textOf(other, 'artist') === textOf(track, 'artist');
    (parts.find((part) => part.some(sharesArtist)) ?? largest).push(track);
  }
  return parts;
}

/** A field that may vary within an album splits it only where that explains most of its repeated track numbers. */
function splitClashes<Track extends Tagged>(tracks: Track[], field: string): Track[][] {
  const before = clashes(tracks);
  if (before === 0) return [tracks];
  const parts = splitBy(tracks, field);
  const after = parts.reduce((sum, part) => sum + clashes(part), 0);
  const startsOver = (part: Track[]): boolean => part.some(({ values }) => values.track === 1);
  return after < before && (parts.every(startsOver) || parts.length <= before + 1) ? parts : [tracks];
}

/** The albums among the tracks of one folder. Tracks with no album tag are in none. */
function splitFolder<Track extends Tagged>(tracks: readonly Track[]): Track[][] {
  let groups = [...groupBy(tracks.filter(albumNameOf), albumNameOf).values()];
  for (const field of ['mb_albumid', 'albumartist']) groups = groups.flatMap((group) => splitBy(group, field));
  for (const field of ['format', 'year', 'artist']) groups = groups.flatMap((group) => splitClashes(group, field));
  return groups;
}

const usual = (tracks: readonly Tagged[], field: string): string =>
  commonest(tracks.map((track) => textOf(track, field)).filter(Boolean)).value ?? '';

export const usualArtist = (tracks: readonly Tagged[]): string =>
  usual(tracks, 'albumartist') || usual(tracks, 'artist');

/** Whether two groups with the same album name are parts of one album. Never without a folder or an artist in common. */
export function belongTogether(a: readonly Tagged[], b: readonly Tagged[]): boolean {
  const agree = (field: string): boolean => usual(a, field) === usual(b, field);
  const conflict = (field: string): boolean => Boolean(usual(a, field) && usual(b, field)) && !agree(field);
  if (conflict('mb_albumid') || conflict('albumartist')) return false;

  const foldersOf = (tracks: readonly Tagged[]): Set<string> => new Set(tracks.map(({ path }) => dirname(path)));
  const [ours, theirs] = [foldersOf(a), [...foldersOf(b)]];
  const fits = clashes([...a, ...b]) === clashes(a) + clashes(b);
  if (theirs.some((folder) => ours.has(folder))) return fits || splitFolder([...a, ...b]).length === 1;
  const homes = new Set([...ours].map(albumFolder));
  if (theirs.some((folder) => homes.has(albumFolder(folder)))) return true;

  // Far apart, only the tags can tell: one credit and year, and numbers that complete each other.
  return (
    fits && [...a, ...b].every(slotOf) && usualArtist(a) !== '' && usualArtist(a) === usualArtist(b) && agree('year')
  );
}

/** By tags and folders: disc subfolders form one album, and a folder of many albums is split. */
export function groupIntoAlbums<Track extends Tagged>(
  tracks: readonly Track[],
): { albums: Track[][]; singletons: Track[] } {
  const parts = [...groupBy(tracks, ({ path }) => dirname(path)).values()].flatMap(splitFolder);
  const albums = [...groupBy(parts, ([first]) => (first ? albumNameOf(first) : '')).values()].flatMap((namesakes) => {
    const merged: Track[][] = [];
    for (const part of namesakes) {
      const folder = dirname(part[0]?.path ?? '');
      const isElsewhere = (album: Track[]): boolean => album.every(({ path }) => dirname(path) !== folder);
      const album = merged.find((other) => isElsewhere(other) && belongTogether(other, part));
      if (album) album.push(...part);
      else merged.push(part);
    }
    return merged;
  });
  return { albums, singletons: tracks.filter((track) => !albumNameOf(track)) };
}
