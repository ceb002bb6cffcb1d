import type { PathFormat } from '../../../config/types.js';
import type { Message } from '../../../i18n/message.js';
import type { Move } from '../../../library/contracts/paths.js';

/** What the user has typed on the Organize screen. */
export interface Draft {
  query: string;
  formats: readonly PathFormat[];
  numberCollisions: boolean;
  holdUntitled: boolean;
  holdGarbled?: boolean;
}

/** A track, or another file that goes along with tracks, which has neither `id` nor `rule`. */
export type Entry = Omit<Move, 'id' | 'rule'> & Partial<Pick<Move, 'id' | 'rule'>>;

export type Filter = 'all' | 'moves' | 'held' | 'stays' | 'others';

export type View =
  | { kind: 'list'; filter: Filter; rule?: string }
  /** `toggled` are the folders that the user opened or closed. */
  | { kind: 'tree'; toggled: readonly string[] };

export interface FolderRow {
  path: string;
  name: string;
  depth: number;
  isOpen: boolean;
  /** No track is in it yet. */
  isNew: boolean;
  /** The files in it and below. */
  count: number;
}

export interface FileRow {
  entry: Entry;
  depth: number;
}

export type Row = FolderRow | FileRow;

export interface Summary {
  counts: Record<Filter, number>;
  /** Of those held back, the tracks that a number would free, those that have no title, and those with garbled tags. */
  clashes: number;
  untitled: number;
  garbled: number;
  /** How many tracks each path format names. */
  byRule: [query: string, count: number][];
  /** Mistakes in the formats. */
  warnings: Message[];
  /** What the look at the disk found; none before that look. */
  disk?: { notes: Message[]; noteCount: number; emptiedFolders: number };
}

/** The rows on screen. Without a `summary` they are a quick look, which knows nothing of the other tracks. */
export interface Sheet {
  start: number;
  total: number;
  rows: Row[];
  summary?: Summary;
}

export interface Explanation {
  /** The fields that the track's path format uses, as it shows them; `undefined` for one that it lacks. */
  fields: [name: string, text: string | undefined][];
  /** Where the other tracks are that have, or would get, the same name. */
  rivals: string[];
}
