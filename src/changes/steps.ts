import type { Values } from '../library/fields.js';
import type { RowChange } from '../library/types.js';
import type { FileVersion, NativeCopy } from '../platform/file-system.js';
import type { Relinking } from '../playlists/types.js';
import type { WriteOptions } from '../tags/types.js';

/** What a tag write does beside setting fields. */
export type TagExtras = Pick<WriteOptions, 'cover' | 'pictures' | 'scrub'>;

interface StepBase {
  /** The track whose file this is. Its `path`, `mtime` and `filesize` are kept true. After a failure, its later steps are skipped. */
  item?: number;
  /** The album whose cover this is. Its `artpath` is kept true. */
  artOf?: number;
  /** A track that this file goes with. The step is skipped once one of that track's has failed. */
  follows?: number;
  /**
   * Stored together with the step, and only if it succeeds. Adding a row that is there, or removing an album that
   * still has tracks, is passed over: each track of an import can carry `[addAlbum, addTrack]`.
   */
  rows?: readonly RowChange[];
}

export interface RowsStep extends StepBase {
  kind: 'rows';
  rows: readonly RowChange[];
}

/** Moves that follow each other in a plan happen as if at once, so they may form chains and swaps. */
export interface MoveStep extends StepBase {
  kind: 'move';
  from: string;
  to: string;
}

/** Brings a file in from another folder, or takes it to one. A `move` verifies the copy before it removes the source. */
export interface TransferStep extends StepBase {
  kind: 'transfer';
  mode: 'move' | NativeCopy;
  /** The attached folder that `from` lies in. Without it, the music folder, where Node also takes absolute paths. */
  source?: string;
  from: string;
  to: string;
}

export interface TagsStep extends StepBase, TagExtras {
  kind: 'tags';
  path: string;
  /** What is no tag, or is in the file already, is passed over. */
  tags: Values;
  /** The state that the plan was made from. A file in another state makes the plan stale. */
  expected?: FileVersion;
}

/** A small file, such as a cover or a playlist. One that is too large for the history is produced instead. */
export interface WriteStep extends StepBase {
  kind: 'write';
  path: string;
  data: Uint8Array;
  /** Whether a file may be there already. Undo brings it back. */
  replace?: boolean;
}

/** Makes a playlist or cue sheet name its files after the moves before it. Only Chard's planners make one. */
export interface RelinkStep extends StepBase, Relinking {
  kind: 'relink';
  /** How many of its entries change. */
  entries?: number;
}

export interface TrashStep extends StepBase {
  kind: 'trash';
  path: string;
  /** @internal The attached folder that `path` lies in. */
  source?: string;
}

/** Removes a folder if, by then, it is empty or holds only `clutter`, which goes to the trash. Never fails. */
export interface PruneStep {
  kind: 'prune';
  path: string;
  source?: string;
}

/** Gives a file's bytes in pieces. It should stop once `signal` is aborted. */
export type Producer = (signal: AbortSignal) => ByteStream | Promise<ByteStream>;
export type ByteStream = AsyncIterable<Uint8Array> | ReadableStream<Uint8Array>;

/** A file of any size, made as a stream while other changes go on. The history keeps its name, size and SHA-256. */
export interface ProduceStep extends StepBase {
  kind: 'produce';
  path: string;
  produce: Producer;
  /** Whether a file may be there already. It goes to the trash, and undo brings it back. */
  replace?: boolean;
  /** @internal The attached folder that `path` lies in. Undo uses that folder's own trash. */
  source?: string;
  /** @internal The file that `item` has until now. Undo keeps the new one unless this one is back. */
  supersedes?: string;
}

/** One stored JSON value. Without `before` it is added, and without `after` deleted. */
export interface RecordEdit {
  /** As in `library.records(name)`. */
  name: string;
  key: string;
  before?: unknown;
  after?: unknown;
}

/** Changes stored records, such as playlists, all or none. A record that no longer holds `before` makes it stale. */
export interface RecordsStep extends StepBase {
  kind: 'records';
  records: readonly RecordEdit[];
}

export type Step =
  | RowsStep
  | RecordsStep
  | MoveStep
  | TransferStep
  | TagsStep
  | WriteStep
  | ProduceStep
  | RelinkStep
  | TrashStep
  | PruneStep;
