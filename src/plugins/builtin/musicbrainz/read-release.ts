import type { AlbumInfo, Config, FieldValue, TrackInfo } from '../../api/index.js';
import { known, pageOf, readCredits, readRecording, SOURCE_NAME } from './read-recording.js';
import type { Medium, Release, Track } from './replies.js';

export const VARIOUS_ARTISTS_ID = '89ad4ac3-39f7-470e-963a-56509c546377';

export const tracksOn = (medium: Medium): Track[] => [
  ...(medium.pregap ? [medium.pregap] : []),
  ...(medium.tracks ?? []),
  ...(medium['data-tracks'] ?? []),
];

function readMedium(medium: Medium, disc: number, config: Config): TrackInfo[] {
  const { ignore_data_tracks, ignore_video_tracks } = config.match;
  const dataTracks = ignore_data_tracks ? [] : (medium['data-tracks'] ?? []);
  // The service counts neither the pregap nor data tracks.
  const total = (medium['track-count'] ?? medium.tracks?.length ?? 0) + dataTracks.length;
  return tracksOn({ ...medium, 'data-tracks': dataTracks })
    .filter(({ recording }) => recording?.title !== '[data track]' && !(ignore_video_tracks && recording?.video))
    .map((track) => ({
      ...readRecording(track.recording ?? {}, config),
      // The release's own wording goes before the recording's.
      ...readCredits(track['artist-credit'], config),
      ...known({
        title: track.title,
        length: track.length ? track.length / 1000 : undefined,
        release_track_id: track.id,
        track_alt: track.number,
        medium: medium.position ?? disc,
        medium_index: track.position,
        medium_total: total,
        disctitle: medium.title,
        media: medium.format,
      }),
    }));
}

function readDate(date: string | null | undefined, prefix = ''): Record<string, FieldValue | undefined> {
  const parts = (date ?? '').split('-');
  return Object.fromEntries(['year', 'month', 'day'].map((name, i) => [prefix + name, Number(parts[i]) || undefined]));
}

/** Where and when it came out: in the first preferred country that it came out in. */
function releaseEvent(release: Release, config: Config): Pick<Release, 'country' | 'date'> {
  for (const country of config.match.preferred.countries) {
    const event = release['release-events']?.find(({ area }) => area?.['iso-3166-1-codes']?.includes(country));
    if (event) return { country, date: event.date };
  }
  return release;
}

/** The most voted for first. */
export function readGenres(release: Release): string[] {
  const votes = new Map<string, number>();
  for (const { name, count } of [...(release['release-group']?.genres ?? []), ...(release.genres ?? [])]) {
    if (name) votes.set(name, (votes.get(name) ?? 0) + (count ?? 0));
  }
  return [...votes].sort((a, b) => b[1] - a[1]).map(([name]) => name);
}

export function readRelease(release: Release, config: Config): AlbumInfo {
  const media = release.media ?? [];
  const group = release['release-group'] ?? {};
  const credits = readCredits(release['artist-credit'], config);
  const va = credits.artist_id === VARIOUS_ARTISTS_ID;
  const { country, date } = releaseEvent(release, config);
  const [label] = release['label-info'] ?? [];
  const types = [group['primary-type'], ...(group['secondary-types'] ?? [])].flatMap(
    (type) => type?.toLowerCase() ?? [],
  );
  const formats = new Set(media.map(({ format }) => format));
  const tracks = media.flatMap((medium, i) =>
    config.match.ignored_media.includes(medium.format ?? '') ? [] : readMedium(medium, i + 1, config),
  );
  return {
    ...known({
      album: release.title,
      album_id: release.id,
      ...credits,
      ...(va && { artist: config.va_name }),
      va,
      albumstatus: release.status,
      albumdisambig: release.disambiguation,
      albumtype: types[0],
      albumtypes: types,
      asin: release.asin,
      barcode: release.barcode,
      country,
      ...readDate(date || group['first-release-date']),
      ...readDate(group['first-release-date'], 'original_'),
      label: label?.label?.name === '[no label]' ? undefined : label?.label?.name,
      catalognum: label?.['catalog-number'],
      script: release['text-representation']?.script,
      language: release['text-representation']?.language,
      media: formats.size > 1 ? 'Media' : media[0]?.format,
      mediums: media.length,
      releasegroup_id: group.id,
      release_group_title: group.title,
      releasegroupdisambig: group.disambiguation,
      data_source: SOURCE_NAME,
      data_url: pageOf('release', release.id),
    }),
    tracks: tracks.map((track, i) => ({ ...track, index: i + 1 })),
  };
}
