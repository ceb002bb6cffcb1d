import type { Plan } from '../../changes/types.js';
import type { Values } from '../../library/fields.js';
import type { RowChange } from '../../library/types.js';
import type { EditPlanOptions } from '../../operations/edit/options.js';

/** A track that need not be in the library. For one that is: `{ path: item.path, values: item.values() }`. */
export interface TaggedTrack {
  readonly path: string;
  readonly values: Values;
}

/** Chard's own rules about albums. */
export interface AlbumOperations {
  /** By tags and folders, as a scan does. Tracks with no album tag are singletons. */
  group<Track extends TaggedTrack>(tracks: readonly Track[]): { albums: Track[][]; singletons: Track[] };
  /** The folder of an album with a track in `folder`: the one above a disc folder such as `CD2`, or else `folder`. */
  folder(folder: string): string;
  /** The album-level values that most of the tracks have, with a guessed album artist where none names one. */
  values(tracks: readonly Pick<TaggedTrack, 'values'>[]): Values;
  /**
   * What to assign to the `values` of a track that is being imported, to give it these fields as guesses: they are
   * stored and marked, and an import as is does not write them to the file.
   */
  guess(values: Values, guesses: Values): Values;
  /**
   * For each track, what the names of its file and folders give for the `title`, `artist`, `album`, `track`, `disc` and
   * `year` that it lacks or has a placeholder for. A folder's files are judged together, as Tidy does.
   */
  fromNames(tracks: readonly TaggedTrack[]): Promise<Values[]>;
  /**
   * Plans an edit as the editor and `modify` do. Beyond `changes.planEdit`, it throws for a value or a field that they
   * refuse, and a track that is given another album's name leaves for that album.
   */
  planEdit(changes: readonly (RowChange | undefined)[], options?: EditPlanOptions): Promise<Plan>;
}

export interface AlbumsMembers {
  readonly albums: AlbumOperations;
}
