import {
  ChardError,
  msg,
  type AlbumInfo,
  type AlbumSearch,
  type Config,
  type MetadataSource,
  type TrackInfo,
  type Values,
} from '../../api/index.js';
import type { Client } from './client.js';
import { readRecording, SOURCE_NAME } from './read-recording.js';
import { readGenres, readRelease, tracksOn, VARIOUS_ARTISTS_ID } from './read-release.js';
import type { Listing, Recording, Release, ReleaseGroup } from './replies.js';

export interface SourceOptions {
  searchlimit: number;
  genres: boolean;
  /** Fields of the tracks that narrow a search. */
  extra_tags: readonly string[];
  data_source_mismatch_penalty: number;
}

export interface SourceContext {
  client: Client;
  options: SourceOptions;
  config(): Config;
  /** Fields that plugins draw from a reply. */
  extract(event: 'mb_album_extract' | 'mb_track_extract', data: Release | Recording): Promise<Values[]>;
}

const RECORDING_PARTS = 'artist-credits aliases isrcs artist-rels work-rels work-level-rels';
const BROWSED_PARTS = 'artist-credits isrcs artist-rels work-rels work-level-rels';
const RELEASE_PARTS = `${RECORDING_PARTS} recordings recording-level-rels release-groups release-rels labels media genres`;

/** Beyond this many recordings, a release comes without their relations. */
const MOST_WITH_RELATIONS = 500;
const PAGE_SIZE = 100;

export const SEARCH_KEYS: Readonly<Record<string, string>> = {
  barcode: 'barcode',
  catalognum: 'catno',
  country: 'country',
  label: 'label',
  media: 'format',
  tracks: 'tracks',
  year: 'date',
};

/** What a pseudo-release, which only translates the titles, takes from the real one. */
const FACTS = 'media mediums country catalognum label barcode asin genres year month day'.split(' ');

const idIn = (text: string): string | undefined =>
  /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/.exec(text.toLowerCase())?.[0];

/** Lower case keeps AND, OR and NOT from being operators. */
const escapeLucene = (text: string): string =>
  text
    .trim()
    .toLowerCase()
    .replace(/[+\-&|!(){}[\]^"~*?:\\/]/g, '\\$&');

const queryOf = (terms: Record<string, string>): string =>
  Object.entries(terms)
    .filter(([, text]) => text.trim())
    .map(([key, text]) => `${key}:(${escapeLucene(text)})`)
    .join(' ');

export function createSource({ client, options, config, extract }: SourceContext): MetadataSource {
  /** All that is linked to something, a page at a time. */
  async function browse(kind: string, parameters: Record<string, string>, signal?: AbortSignal): Promise<unknown[]> {
    const all: unknown[] = [];
    for (;;) {
      const paging = { limit: `${PAGE_SIZE}`, offset: `${all.length}` };
      const reply = await client.get<Record<string, unknown>>(kind, { ...parameters, ...paging }, signal);
      const page = reply?.[`${kind}s`];
      if (!Array.isArray(page) || !page.length) return all;
      all.push(...(page as unknown[]));
      if (!(all.length < Number(reply?.[`${kind}-count`]))) return all;
    }
  }

  async function addRelations(release: Release, signal?: AbortSignal): Promise<void> {
    const tracks = (release.media ?? []).flatMap(tracksOn);
    if (tracks.length <= MOST_WITH_RELATIONS) return;
    const browsed = await browse('recording', { release: release.id ?? '', inc: BROWSED_PARTS }, signal);
    const recordings = new Map((browsed as Recording[]).map((recording) => [recording.id, recording]));
    for (const { recording } of tracks) if (recording) recording.relations = recordings.get(recording.id)?.relations;
  }

  async function trackInfo(recording: Recording, info = readRecording(recording, config())): Promise<TrackInfo> {
    return Object.assign(info, ...(await extract('mb_track_extract', recording))) as TrackInfo;
  }

  async function albumInfo(release: Release, signal?: AbortSignal): Promise<AlbumInfo> {
    await addRelations(release, signal);
    const info = readRelease(release, config());
    const genres = options.genres ? readGenres(release) : [];
    if (genres.length) info.genres = genres;
    const recordings = new Map((release.media ?? []).flatMap(tracksOn).map(({ id, recording }) => [id, recording]));
    for (const track of info.tracks) await trackInfo(recordings.get(track.release_track_id) ?? {}, track);
    return Object.assign(info, ...(await extract('mb_album_extract', release))) as AlbumInfo;
  }

  async function albumForId(text: string, signal?: AbortSignal): Promise<AlbumInfo | undefined> {
    const fetchRelease = async (id: string | undefined): Promise<Release | undefined> =>
      id ? client.get<Release>(`release/${id}`, { inc: RELEASE_PARTS }, signal) : undefined;
    const release = await fetchRelease(idIn(text));
    if (!release) return undefined;
    const info = await albumInfo(release, signal);
    if (release.status !== 'Pseudo-Release') return info;
    const link = release.relations?.find(
      ({ type, direction }) => type === 'transl-tracklisting' && direction === 'backward',
    );
    const real = await fetchRelease(idIn(link?.release?.id ?? ''));
    if (!real) return info;
    const facts = await albumInfo(real, signal);
    for (const key of FACTS) info[key] = facts[key];
    return info;
  }

  async function search(kind: string, terms: Record<string, string>, signal?: AbortSignal): Promise<Listing> {
    const listing = await client.get<Listing>(kind, { query: queryOf(terms), limit: `${options.searchlimit}` }, signal);
    if (!listing) throw new ChardError(msg('no-search', 'This MusicBrainz server has no search (HTTP 404)'));
    return listing;
  }

  function albumTerms({ artist, album, various, items }: AlbumSearch): Record<string, string> {
    const terms: Record<string, string> = { release: album, artist, tracks: `${items.length}` };
    if (various) terms.arid = VARIOUS_ARTISTS_ID;
    for (const field of options.extra_tags) {
      const value = String(items.find((item) => item[field])?.[field] ?? '');
      const key = SEARCH_KEYS[field];
      if (key && value) terms[key] = key === 'catno' ? value.replaceAll(' ', '') : value;
    }
    return terms;
  }

  return {
    name: SOURCE_NAME,
    mismatchPenalty: options.data_source_mismatch_penalty,
    albumForId,
    async trackForId(text, signal) {
      const id = idIn(text);
      const recording = id && (await client.get<Recording>(`recording/${id}`, { inc: RECORDING_PARTS }, signal));
      return recording ? trackInfo(recording) : undefined;
    },
    async albumsOfArtist(text, signal) {
      const artist = idIn(text);
      const groups = artist ? ((await browse('release-group', { artist }, signal)) as ReleaseGroup[]) : [];
      return groups.map((group) => ({
        releasegroup_id: group.id ?? '',
        album: group.title ?? '',
        albumtype: group['primary-type']?.toLowerCase(),
      }));
    },
    async searchAlbums(wanted, signal) {
      if (!(wanted.artist + wanted.album).trim()) return [];
      const { releases } = await search('release', albumTerms(wanted), signal);
      const infos: AlbumInfo[] = [];
      // A search names releases but not their tracks.
      for (const { id } of (releases ?? []).slice(0, options.searchlimit)) {
        const info = await albumForId(id ?? '', signal);
        if (info) infos.push(info);
      }
      return infos;
    },
    async searchTracks({ artist, title }, signal) {
      if (!(artist + title).trim()) return [];
      const { recordings } = await search('recording', { artist, recording: title }, signal);
      return Promise.all((recordings ?? []).slice(0, options.searchlimit).map((recording) => trackInfo(recording)));
    },
  };
}
