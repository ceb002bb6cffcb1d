/** The tags that a path can give. What is not known is blank, 0 or left out. */
export interface NameTags {
  title?: string;
  artist?: string;
  album?: string;
  track?: number;
  disc?: number;
  year?: number;
}

export type NameField = keyof NameTags;
export const NAME_FIELDS: readonly NameField[] = ['title', 'artist', 'album', 'track', 'disc', 'year'];

/** A file, with the tags that it has. A placeholder counts as none. */
export interface NamedFile {
  readonly path: string;
  readonly tags: Readonly<NameTags & { albumartist?: string }>;
}

/** Why a value is believed. `reasons.ts` has the words for each, and says which are sure. */
export type SureReason = 'file' | 'numbered' | 'sides' | 'shared' | 'folder' | 'known';
export type UnsureReason =
  'parts' | 'leftover' | 'number' | 'machine' | 'whole' | 'copy' | 'role' | 'extras' | 'disagrees';
export type Reason = SureReason | UnsureReason;

export interface Guess<Value = string | number> {
  readonly value: Value;
  readonly reason: Reason;
}

export type Guesses = { [Field in NameField]?: Guess<NonNullable<NameTags[Field]>> } & {
  /** The artist of the whole folder. */
  albumartist?: Guess<string>;
};

/** What the rest of the library says. */
export interface Evidence {
  /** The library's spelling of this artist, if it knows one. */
  artist(name: string): string | undefined;
  album(name: string): string | undefined;
  /** Whether the folder at this path holds the music of many artists, and so is named after none. */
  isShelf(folder: string): boolean;
  /** Whether most of the folders in it are called after an album alone, as an artist's are. */
  holdsAlbums(folder: string): boolean;
  /** About how many folders of music it holds. */
  sizeOf(folder: string): number;
}
