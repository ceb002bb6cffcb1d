import type { Config, FieldValue, TrackInfo } from '../../api/index.js';
import type { Artist, Credit, Recording, Relation } from './replies.js';

export const SOURCE_NAME = 'MusicBrainz';

export const pageOf = (kind: 'release' | 'recording', id: string | null | undefined): string | undefined =>
  id ? `https://musicbrainz.org/${kind}/${id}` : undefined;

/** Leaves out what the reply does not know, so that it never wipes a tag. */
export function known(fields: Record<string, FieldValue | undefined>): Record<string, FieldValue> {
  const entries = Object.entries(fields).filter((entry): entry is [string, FieldValue] => {
    const [, value] = entry;
    return typeof value === 'object' ? Boolean(value?.length) : value !== undefined && value !== '';
  });
  return Object.fromEntries(entries);
}

/** The artist's name in the first of `import.languages` that has one. */
function namesOf(artist: Artist, config: Config): { name: string; sort: string } {
  const ignored = config.import.ignored_alias_types.map((type) => type.toLowerCase());
  const aliases = (artist.aliases ?? []).filter(
    ({ primary, type }) => primary && !ignored.includes(type?.toLowerCase() ?? ''),
  );
  const [named = artist] = config.import.languages.flatMap((language) =>
    aliases.filter(({ locale }) => locale === language),
  );
  const name = named.name ?? '';
  return { name, sort: named['sort-name'] ?? name };
}

export function readCredits(credits: readonly Credit[] | null | undefined, config: Config): Record<string, FieldValue> {
  const parts = (credits ?? []).map((credit) => {
    const { name, sort } = namesOf(credit.artist ?? { name: credit.name }, config);
    return { name, sort, credited: credit.name ?? name, joiner: credit.joinphrase ?? '', id: credit.artist?.id };
  });
  const each = (key: 'name' | 'sort' | 'credited'): string[] => parts.map((part) => part[key]);
  const joined = (key: 'name' | 'sort' | 'credited'): string => parts.map((part) => part[key] + part.joiner).join('');
  const ids = parts.flatMap(({ id }) => id ?? []);
  return known({
    artist: joined('name'),
    artist_sort: joined('sort'),
    artist_credit: joined('credited'),
    artist_id: ids[0],
    artists: each('name'),
    artists_sort: each('sort'),
    artists_credit: each('credited'),
    artists_ids: ids,
  });
}

/** Each artist once, though a medley names its composer for every work. */
function artistsIn(relations: readonly Relation[], role: string): Artist[] {
  const artists = relations.flatMap(({ type, artist }) => (type === role && artist ? [artist] : []));
  return [...new Map(artists.map((artist) => [artist.id ?? artist.name, artist])).values()];
}

function readRole(relations: readonly Relation[], role: string): Record<string, string[]> {
  const artists = artistsIn(relations, role);
  return {
    [`${role}s`]: artists.flatMap(({ name }) => name ?? []),
    [`${role}s_ids`]: artists.flatMap(({ id }) => id ?? []),
  };
}

export function readRecording(recording: Recording, config: Config): TrackInfo {
  const relations = recording.relations ?? [];
  const works = relations.flatMap(({ type, work }) => (type === 'performance' && work ? [work] : []));
  const writers = works.flatMap((work) => work.relations ?? []);
  const work = works.at(-1);
  return known({
    title: recording.title,
    track_id: recording.id,
    length: recording.length ? recording.length / 1000 : undefined,
    trackdisambig: recording.disambiguation,
    isrc: recording.isrcs?.join(';'),
    ...readCredits(recording['artist-credit'], config),
    work: work?.title,
    mb_workid: work?.id,
    work_disambig: work?.disambiguation,
    ...readRole(writers, 'composer'),
    ...readRole(writers, 'lyricist'),
    ...readRole(relations, 'arranger'),
    ...readRole(relations, 'remixer'),
    composer_sort: artistsIn(writers, 'composer')
      .map((artist) => artist['sort-name'] ?? artist.name)
      .join(', '),
    data_source: SOURCE_NAME,
    data_url: pageOf('recording', recording.id),
  });
}
