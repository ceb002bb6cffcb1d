import type { Config } from '../config/types.js';
import type { FieldValue } from '../library/fields.js';
import { STREAM_FIELDS } from '../tags/index.js';
import type { AlbumInfo, TrackInfo } from './types.js';
import { isEmpty } from './values.js';

type Fields = Record<string, FieldValue>;
/** The field that each key of an info sets, where it is not its own name; `null` for none. */
type Names = Readonly<Record<string, string | null>>;

const ALBUM_NAMES: Names = {
  album_id: 'mb_albumid',
  artist: 'albumartist',
  artists: 'albumartists',
  artist_id: 'mb_albumartistid',
  artists_ids: 'mb_albumartistids',
  artist_credit: 'albumartist_credit',
  artists_credit: 'albumartists_credit',
  artist_sort: 'albumartist_sort',
  artists_sort: 'albumartists_sort',
  mediums: 'disctotal',
  releasegroup_id: 'mb_releasegroupid',
  va: 'comp',
  tracks: null,
};

const TRACK_NAMES: Names = {
  artist_id: 'mb_artistid',
  artists_ids: 'mb_artistids',
  medium: 'disc',
  release_track_id: 'mb_releasetrackid',
  track_id: 'mb_trackid',
  index: null,
  medium_index: null,
  medium_total: null,
};

/** A source has no say in which row or file this is, or in how long the audio lasts. */
const NEVER_SET = new Set(['id', 'album_id', 'path', 'artpath', 'mtime', ...STREAM_FIELDS, 'data_url']);

const ARTIST_KEYS = ['artist', 'artists'].flatMap((name) => [name, `${name}_sort`, `${name}_credit`]);

function fieldsOf(info: AlbumInfo | TrackInfo, names: Names, emptied: readonly string[], config: Config): Fields {
  const known: Readonly<Record<string, unknown>> = {
    ...Object.fromEntries(emptied.map((key) => [key, null])),
    ...info,
    // A file holds one list of ids, whose first entry is the single id.
    ...(info.artist_id && { artists_ids: [...new Set([info.artist_id, ...(info.artists_ids ?? [])])] }),
    ...(!info.artist_id && { artist_id: info.artists_ids?.[0] }),
    ...(config.artist_credit && {
      artist: info.artist_credit || info.artist,
      artists: info.artists_credit?.length ? info.artists_credit : info.artists,
    }),
  };
  const fields: Fields = {};
  for (const [key, value] of Object.entries(known)) {
    const field = Object.hasOwn(names, key) ? names[key] : key;
    if (!field || NEVER_SET.has(field)) continue;
    if ((value ?? null) !== null || emptied.includes(key)) fields[field] = (value ?? null) as FieldValue;
  }
  return fields;
}

/** What a release sets on its album and on each of its tracks. */
export function albumFields(release: AlbumInfo, config: Config): Fields {
  const fields = fieldsOf(release, ALBUM_NAMES, config.overwrite_null.album, config);
  fields.comp = release.va ?? false;
  // A date is replaced whole: an old month must not stay beside a new year.
  for (const prefix of ['', 'original_']) {
    if (!fields[`${prefix}year`]) continue;
    fields[`${prefix}month`] ??= 0;
    fields[`${prefix}day`] ??= 0;
  }
  if (config.original_date && fields.original_year) {
    for (const part of ['year', 'month', 'day']) fields[part] = fields[`original_${part}`] ?? 0;
  }
  return fields;
}

/** What a track sets on an item: as part of `release`, or as a singleton. */
export function trackFields(track: TrackInfo, release: AlbumInfo | undefined, config: Config): Fields {
  const emptied = config.overwrite_null.track;
  if (!release) return fieldsOf(track, TRACK_NAMES, emptied, config);

  const keys = [...ARTIST_KEYS, 'artist_id', 'artists_ids'];
  const credit = track.artist ? {} : Object.fromEntries(keys.map((key) => [key, release[key] as FieldValue]));
  const own = Object.entries(fieldsOf({ ...track, ...credit }, TRACK_NAMES, emptied, config));
  const index = track.index ?? release.tracks.indexOf(track) + 1;
  const perDisc = config.per_disc_numbering;
  return {
    ...albumFields(release, config),
    ...Object.fromEntries(own.filter(([, value]) => value === null || !isEmpty(value))),
    ...(!track.release_track_id && track.track_id && { mb_releasetrackid: track.track_id }),
    track: perDisc ? (track.medium_index ?? index) : index,
    tracktotal: (perDisc && track.medium_total) || release.tracks.length,
  };
}
