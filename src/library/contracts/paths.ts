import type { PathFormat } from '../../config/types.js';
import type { Message } from '../../i18n/message.js';

/**
 * `collides`: another track of the plan has the same destination. `taken`: a track that does not move is there.
 * `failed`: no name could be worked out. These three are held back.
 */
export type MoveStatus = 'moves' | 'stays' | 'collides' | 'taken' | 'failed';

export interface Move {
  id: number;
  /** As `Item.path`. */
  from: string;
  /** Relative to the music folder. Equal to `from` for `stays` and `failed`. */
  to: string;
  /** The `query` of the path format that was chosen. */
  rule: string;
  status: MoveStatus;
  /** Why it is held back, in plain words. */
  reason?: string;
  /** What was done to the name that the format gave: shortened, numbered, made legal for the host. */
  notes?: readonly string[];
  /** @internal `reason` with its code, to be translated. The code is `untitled` for a track that `holdUntitled` holds back, and `garbled` for `holdGarbled`. */
  reasonMessage?: Message;
  /** @internal `notes`, to be translated. */
  noteMessages?: readonly Message[];
}

export interface MovePreview {
  /** One for each track, in the order asked for. A move may end where another starts. */
  moves: Move[];
  counts: Record<MoveStatus, number>;
  /** Mistakes in the formats, such as a field or function that does not exist. */
  warnings: string[];
  /** @internal `warnings`, to be translated. */
  warningMessages?: Message[];
}

export interface PathOptions {
  /** Used as if they were the config's `paths`. */
  formats?: readonly PathFormat[];
  /** The host's `FileSystem.legalName`. */
  legalName?: (name: string) => string;
}

export interface MoveOptions extends PathOptions {
  /** Gives tracks that would be held back as `collides` or `taken` a free name: `Title.1.mp3`, as beets does. */
  numberCollisions?: boolean;
  /**
   * For a track with no title whose format has `$title`. `true` holds it back, as `failed`, and `false` renames it as
   * beets does. Otherwise it keeps its file name and, if it has no album name either, its place in the music folder.
   */
  holdUntitled?: boolean;
  /** @internal Tracks to hold back if they would move, by their place among `ids`, each with the reason. */
  holdBack?: (ids: Uint32Array) => ReadonlyMap<number, Message>;
  /** Paths of files that are no track of the library, and must count as taken. */
  occupied?: Iterable<string>;
}

/** Knows the library alone, not the disk. No destination lies outside the music folder. */
export interface Paths {
  /** As beets names it. Throws a ChardError when a function or a computed field fails. */
  destination(id: number, options?: PathOptions): string;
  /** The tracks that match a query, in its order, or the given ones. */
  planMoves(tracks?: string | ArrayLike<number>, options?: MoveOptions): MovePreview;
  /** Where an album's cover belongs, by `art_filename`, when its tracks are in `directory`. `extension` has its dot. */
  artDestination(albumId: number, directory: string, extension: string, options?: PathOptions): string;
}
