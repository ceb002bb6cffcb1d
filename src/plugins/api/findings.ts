import type { ModelKind } from '../../library/fields.js';
import type { RowChange } from '../../library/types.js';
import type { DuplicateOptions } from '../../operations/findings/duplicates.js';
import type { IncompleteAlbum, IncompleteOptions, TrackNumber } from '../../operations/findings/incomplete.js';

export type { DuplicateOptions, IncompleteAlbum, IncompleteOptions, TrackNumber };

/** The rules behind Overview and the `duplicates` and `missing` commands. */
export interface FindingsMembers {
  /** Groups of two or more ids. */
  findDuplicates(options?: DuplicateOptions): Promise<number[][]>;
  /** Describes giving the first of a group the fields, or the tracks, that only the others have. For `planEdit`. */
  mergingDuplicates(kind: ModelKind, group: readonly number[]): RowChange[];
  findIncompleteAlbums(options?: IncompleteOptions): IncompleteAlbum[];
  /** The numbers up to the album's totals that none of its tracks has. */
  missingTrackNumbers(album: number): TrackNumber[];
}
