// The parts of MusicBrainz's JSON that are read: https://musicbrainz.org/doc/MusicBrainz_API
// Any part may be left out or null.
type Sparse<Parts> = { [Name in keyof Parts]?: Parts[Name] | null };

export type Alias = Sparse<{ name: string; 'sort-name': string; locale: string; primary: boolean; type: string }>;
export type Artist = Sparse<{ id: string; name: string; 'sort-name': string; aliases: Alias[] }>;
export type Credit = Sparse<{ name: string; joinphrase: string; artist: Artist }>;
export type Vote = Sparse<{ name: string; count: number }>;

export type Relation = Sparse<{
  type: string;
  direction: string;
  artist: Artist;
  work: Sparse<{ id: string; title: string; disambiguation: string; relations: Relation[] }>;
  release: Sparse<{ id: string }>;
}>;

export type Recording = Sparse<{
  id: string;
  title: string;
  length: number;
  video: boolean;
  disambiguation: string;
  isrcs: string[];
  'artist-credit': Credit[];
  relations: Relation[];
}>;

export type Track = Sparse<{
  id: string;
  title: string;
  number: string;
  position: number;
  length: number;
  'artist-credit': Credit[];
  recording: Recording;
}>;

export type Medium = Sparse<{
  position: number;
  title: string;
  format: string;
  'track-count': number;
  tracks: Track[];
  pregap: Track;
  'data-tracks': Track[];
}>;

export type ReleaseGroup = Sparse<{
  id: string;
  title: string;
  disambiguation: string;
  'first-release-date': string;
  'primary-type': string;
  'secondary-types': string[];
  genres: Vote[];
}>;

export type Release = Sparse<{
  id: string;
  title: string;
  status: string;
  disambiguation: string;
  asin: string;
  barcode: string;
  country: string;
  date: string;
  'artist-credit': Credit[];
  'release-group': ReleaseGroup;
  'release-events': Sparse<{ date: string; area: Sparse<{ 'iso-3166-1-codes': string[] }> }>[];
  'label-info': Sparse<{ 'catalog-number': string; label: Sparse<{ name: string }> }>[];
  'text-representation': Sparse<{ script: string; language: string }>;
  media: Medium[];
  genres: Vote[];
  relations: Relation[];
}>;

export type Listing = Sparse<{ releases: Release[]; recordings: Recording[] }>;
