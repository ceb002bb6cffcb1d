import type { Message } from '../i18n/message.js';
import { FILE_STATE_FIELDS, type FieldValue, type ModelKind, type Values } from '../library/fields.js';
import type { RowChange } from '../library/types.js';
import type { FileVersion, NativeCopy } from '../platform/file-system.js';
import type { Relinking, RelinkState } from '../playlists/types.js';
import type { Picture, WriteOptions } from '../tags/types.js';
import type { SeenTags } from './seen-tags.js';
import type { RecordEdit } from './types.js';

// What a plan is broken into, as the journal stores it. Each is atomic on disk, and can be told done or not from there.

export type OperationState = 'todo' | 'done' | 'undone';

interface Common {
  state: OperationState;
  /** The state that it is on its way to. Stored before the disk is touched, so after a crash only the disk can say. */
  pending?: OperationState;
  /** While pending: it has nothing to do on disk. */
  noEffect?: boolean;
  /** It found nothing to do, so there is nothing to take back. */
  idle?: boolean;
  problem?: Message;
  /** Operations of one unit build on each other: after one fails, the rest are skipped. */
  unit?: string;
  /** Joins the operations of a swap, or of a folder's change of case. They are all made or all taken back. */
  atomicGroup?: string;
  item?: number;
  artOf?: number;
  follows?: number;
  rows?: RowChange[];
  /** When each row that it names by id was added, which tells that row from a later one with its id. */
  born?: { kind: ModelKind; id: number; added: number }[];
  /** The album's `artpath` beforehand. */
  formerArt?: string | null;
  /** The file as this operation last saw or left it. */
  version?: FileVersion;
  /** The deepest folder of its destination that was there already. Undo removes the ones below. */
  base?: string;
  /** It clears this folder for removal, and acts only if nothing but clutter is left there. */
  clears?: string;
}

export interface RowsOperation extends Common {
  kind: 'rows';
}

export interface RecordsOperation extends Common {
  kind: 'records';
  records: RecordEdit[];
}

export interface MoveOperation extends Common {
  kind: 'move';
  from: string;
  to: string;
  trash?: boolean;
  /** `to` is a temporary name. */
  parks?: boolean;
  /** Where the file was before it was parked. */
  origin?: string;
  /** The text of the symbolic link that it moved, which undo restores. */
  link?: string;
  /** The file as it set out, if it arrived with a new time. Cleared once its row has followed. */
  departed?: FileVersion;
}

export interface CopyOperation extends Common {
  kind: 'copy';
  mode: NativeCopy;
  source?: string;
  from: string;
  to: string;
  /** The first half of a move between folders. */
  moves?: boolean;
  /** Where undo put the copy, because the original could not vouch for it. */
  trashed?: string;
  /** The row's path and version, if the track was in the library before it was copied. */
  formerFile?: Values;
}

/** Deletes `from`, of which `to` is a copy. */
export interface DiscardOperation extends Common {
  kind: 'discard';
  source?: string;
  from: string;
  to: string;
  /** Where the original waits in its own folder's trash, because the host could not flush the copy. */
  trashed?: string;
}

/** Both sides of the fields that an edit changes. */
export interface FieldChange {
  before: Values;
  after: Values;
}

/** Tells a later tag write, by its place in the journal, that a field of it now comes from `value`. */
export interface Handover {
  batch: number;
  wave: number;
  index: number;
  field: string;
  value: FieldValue;
}

export interface TagsOperation extends Common {
  kind: 'tags';
  path: string;
  tags: Values;
  /** `cover` and each picture's `data` are keys of the batch's stored bytes. */
  cover?: string | null;
  pictures?: (Partial<Omit<Picture, 'data'>> & { data: string })[];
  scrub?: WriteOptions['scrub'];
  /** The file as the plan saw it. */
  expected?: FileVersion;
  /** The row had missed an outside edit. It keeps its old `mtime`, so that the next scan still reads the file. */
  behind?: boolean;
  /** What the write leaves in the file. */
  seen?: SeenTags;
  /** What it changed in the file, unless it `scrubbed`. Formats 1 and 2 lack it. */
  fields?: FieldChange;
  scrubbed?: boolean;
  /** It or a neighbour was replayed out of order, so a patch that fits may still give stale values. */
  reordered?: boolean;
  /** While pending: to be completed if it takes effect. */
  handovers?: Handover[];
}

export interface WriteOperation extends Common {
  kind: 'write';
  path: string;
  /** A key of the batch's stored bytes. */
  data: string;
  mayReplace?: boolean;
  replaced?: boolean;
}

export interface ProduceOperation extends Common {
  kind: 'produce';
  path: string;
  /** Names the function that gives the bytes, which lasts only while the library is open. */
  producer: string;
  mayReplace?: boolean;
  /** The attached folder that all of its paths lie in. */
  source?: string;
  /** The file that its track had until now. */
  supersedes?: string;
  /** Its temporary name, until it is in place. */
  staged?: string;
  size?: number;
  sha256?: string;
  /** The file that it replaces, and where in the trash that went. */
  former?: FileVersion;
  displaced?: string;
  /** Where undo put it. */
  trashed?: string;
  /** The row's path and version, if the track had another file before. */
  formerFile?: Values;
}

export interface RelinkOperation extends Common, Relinking, RelinkState {
  kind: 'relink';
}

export interface PruneOperation extends Common {
  kind: 'prune';
  source?: string;
  path: string;
}

export type FileOperation =
  | MoveOperation
  | CopyOperation
  | DiscardOperation
  | TagsOperation
  | WriteOperation
  | ProduceOperation
  | RelinkOperation
  | PruneOperation;
export type Operation = RowsOperation | RecordsOperation | FileOperation;

export const isOnDisk = (operation: Operation): operation is FileOperation =>
  operation.kind !== 'rows' && operation.kind !== 'records';

/** Kept by the operations themselves, so a plan's own idea of them is no ground for a conflict. */
export const FILE_FIELDS: ReadonlySet<string> = FILE_STATE_FIELDS;

/** Operations that touch different files, and so may run in any order. It is the unit of journalling. */
export type Wave = Operation[];

/** It makes a file in an attached folder, and touches nothing in the music folder. */
export const isElsewhere = (step: { kind: string; source?: string }): boolean =>
  step.kind === 'produce' && step.source !== undefined;

/** The file that an operation starts from, or the only one that it has. */
export const subjectOf = (operation: Operation): string | undefined =>
  'from' in operation ? operation.from : 'path' in operation ? operation.path : undefined;

/** The file that an operation leaves, in the music folder. */
export const resultOf = (operation: Operation): string | undefined =>
  'to' in operation ? operation.to : subjectOf(operation);
