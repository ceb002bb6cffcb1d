import type { FieldValue, Values } from '../library/fields.js';

/** What releases and tracks have in common. Names are beets' own, and a source leaves out what it does not know. */
interface Credited {
  artist?: string;
  artist_id?: string;
  artist_sort?: string;
  artist_credit?: string;
  artists?: string[];
  artists_ids?: string[];
  artists_sort?: string[];
  artists_credit?: string[];
  media?: string;
  data_source?: string;
  data_url?: string;
}

/** A track as a metadata source knows it. Any other key becomes a field of that name. */
export interface TrackInfo extends Credited {
  title?: string;
  track_id?: string;
  release_track_id?: string;
  /** In seconds. */
  length?: number;
  /** The place on the whole release, from 1. */
  index?: number;
  /** The disc, the place on it, and how many tracks it has. */
  medium?: number;
  medium_index?: number;
  medium_total?: number;
  [field: string]: FieldValue | undefined;
}

/** A release as a metadata source knows it. Any other key becomes a field of that name. */
export interface AlbumInfo extends Credited {
  album?: string;
  album_id?: string;
  tracks: TrackInfo[];
  /** By various artists. */
  va?: boolean;
  /** The number of discs. */
  mediums?: number;
  year?: number;
  original_year?: number;
  country?: string;
  label?: string;
  catalognum?: string;
  albumdisambig?: string;
  releasegroup_id?: string;
  [field: string]: FieldValue | TrackInfo[] | undefined;
}

export type Recommendation = 'none' | 'low' | 'medium' | 'strong';

/** A reason why a match is not perfect, with its share of the distance. */
export interface Penalty {
  key: string;
  share: number;
}

export interface Match {
  /** From 0, the same, to 1. */
  distance: number;
  /** Largest first. */
  penalties: Penalty[];
}

export interface AlbumMatch extends Match {
  release: AlbumInfo;
  /** For each item, the `index` of the track that it was given, or `null`. */
  tracks: (number | null)[];
  /** For each item, how well it fits that track. */
  trackMatches: (Match | null)[];
}

export interface TrackMatch extends Match {
  track: TrackInfo;
}

export interface Proposal<Candidate extends Match = AlbumMatch | TrackMatch> {
  recommendation: Recommendation;
  /** Best first. */
  candidates: Candidate[];
}

export interface AlbumSearch {
  artist: string;
  album: string;
  /** The tracks seem to be by various artists. */
  various: boolean;
  items: readonly Values[];
}

export interface TrackSearch {
  artist: string;
  title: string;
  item: Values;
}

/**
 * Where tags come from. Finding nothing is an empty answer. A source that could not ask must throw, so that its failure
 * is never taken for "no match". An id may be typed or pasted as a URL; one that is not this source's finds nothing.
 */
export interface MetadataSource {
  /** As in `data_source`. */
  name: string;
  /** From 0 to 1, for tracks that came from another source. The default is 0.5. */
  mismatchPenalty?: number;
  /** @internal It only hands on what another source has, so it is no rival of that one. */
  relays?: boolean;
  searchAlbums?(search: AlbumSearch, signal?: AbortSignal): Promise<AlbumInfo[]>;
  searchTracks?(search: TrackSearch, signal?: AbortSignal): Promise<TrackInfo[]>;
  albumForId?(id: string, signal?: AbortSignal): Promise<AlbumInfo | undefined>;
  trackForId?(id: string, signal?: AbortSignal): Promise<TrackInfo | undefined>;
  albumsOfArtist?(artistId: string, signal?: AbortSignal): Promise<ReleaseGroupInfo[]>;
}

/** An album in all its editions. */
export interface ReleaseGroupInfo {
  releasegroup_id: string;
  album: string;
  albumtype?: string;
}

/** One more penalty, from 0 to 1; `undefined` has no say. `match.distance_weights.<key>` overrides `weight`. */
export interface DistanceTerm {
  key: string;
  weight: number;
  track?(item: Values, track: TrackInfo): number | undefined;
  /** `tracks[i]` is the track given to `items[i]`. */
  album?(items: readonly Values[], release: AlbumInfo, tracks: readonly (TrackInfo | undefined)[]): number | undefined;
}

/** Listeners may change the info that they are handed. */
export interface MatchEvents {
  albuminfo_received(event: { info: AlbumInfo }): void;
  trackinfo_received(event: { info: TrackInfo }): void;
  album_matched(event: { match: AlbumMatch }): void;
  /** `data` is MusicBrainz's reply. The fields that a listener returns are added to the info. */
  mb_album_extract(event: { data: Readonly<Record<string, unknown>> }): Values | void;
  mb_track_extract(event: { data: Readonly<Record<string, unknown>> }): Values | void;
}
