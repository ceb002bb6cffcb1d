import type { ModelKind } from '../../library/fields.js';
import type { RowChange } from '../../library/types.js';
import type { DuplicateOptions } from '../../operations/findings/duplicates.js';
import type { IncompleteAlbum, IncompleteOptions, TrackNumber } from '../../operations/findings/incomplete.js';
import type { Message } from '../../i18n/message.js';
import type { FingerprintOptions, Likeness, RankOptions } from '../../operations/audio/fingerprint.js';
import type { Analysed } from '../../operations/audio/types.js';
import type { Job } from './jobs.js';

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
  /** @internal */
  readonly fingerprints: {
    /** Stores one for each track that lacks it. */
    take(job: Job, options: FingerprintOptions): Promise<Analysed>;
    /** Throws for text that is no fingerprint. */
    rank(fingerprint: string, options: RankOptions): Promise<Likeness[]>;
    /** As a service takes it, or why it is of no use. */
    check(fingerprint: string): Promise<{ text: string; problem?: undefined } | { problem: Message }>;
  };
}
