import type { Outcome, Problem } from '../../changes/types.js';
import type { Message, Text } from '../../i18n/message.js';
import type { Watch } from '../../util/progress.js';
import type { Alternative, Choices, Kind, KindInfo } from './types.js';

export interface TidyOptions extends Choices, Watch {
  /** The tracks to tidy: those that match, or these ids. The rest of the library is still evidence. */
  query?: string;
  among?: ArrayLike<number>;
  /** The names of the kinds to run. By default all; with a `pattern`, `names`; with a `codePage`, `encoding`. */
  only?: readonly string[];
  /** Leaves out what would take long. The review then says that it `isPartial`. */
  quick?: boolean;
  /** The kinds that plugins added. */
  added?: Iterable<Kind>;
}

/** A proposal as plain data. */
export interface Proposal {
  /** The same on every run, for as long as the proposal is. */
  id: string;
  kind: string;
  /** The key of its album's group. */
  album: string;
  items: readonly number[];
  /** Of its first track. */
  path: string;
  /** Set for a tag's value, which can be edited. `before` and `after` are then strings, as a person would type them. */
  field?: string;
  /** The field, or what an offer is about. */
  subject: Text;
  before: Text;
  after: Text;
  /** Several, where one kind went on from another's value. */
  reasons: Message[];
  sure: boolean;
  removes: boolean;
  /** Sure ones start ticked. */
  ticked: boolean;
  edited: boolean;
  /** With the index of the one that is chosen. */
  alternatives?: readonly Alternative[];
  alternative?: number;
}

/** Proposals that meet all of these. `{}` is all of them. */
export interface Filter {
  ids?: readonly string[];
  kind?: string;
  album?: string;
  /** Those about any of these tracks. */
  items?: readonly number[];
  sure?: boolean;
  ticked?: boolean;
  removes?: boolean;
  /** Changes of a tag's value, or with `false` the offers. */
  tags?: boolean;
}

export interface Counts {
  proposals: number;
  tracks: number;
  sure: number;
  ticked: number;
}

export interface KindGroup extends KindInfo, Counts {
  /** Why it found nothing, if it failed. */
  failure?: Message;
}

/** An album, or the tracks of one folder that are in none. */
export interface AlbumGroup extends Counts {
  key: string;
  /** As the sure proposals leave them. Either may be blank. */
  artist: string;
  album: string;
  folder: string;
}

/** A fault that Tidy cannot mend. */
export interface Remark {
  kind: string;
  items: readonly number[];
  /** The name of its album, or else the path of its first track. */
  label: string;
  reason: Message;
}

export interface Page {
  offset?: number;
  limit?: number;
}

export interface ApplyOptions extends Watch {
  /** With `false`, values change in the library alone. */
  write?: boolean;
}

export interface Tidied {
  outcome: Outcome;
  /** The proposals that were carried out, and their tracks. */
  applied: number;
  tracks: number;
  /** What was left out, and why: a track or its file has changed since, or is gone. */
  skipped: Problem[];
}

export interface Rejection {
  id: string;
  kind: string;
  path: string;
  /** Set for a tag's value. */
  field?: string;
  subject: Text;
  before: Text;
  after: Text;
  /** In milliseconds since 1970. */
  time: number;
}

/** What `findProposals` found, and what the user has decided so far. It is a snapshot: find again after `apply`. */
export interface Review {
  /** A run that is not `quick` may find more. */
  readonly isPartial: boolean;
  counts(filter?: Filter): Counts;
  /** In the order in which they run. Those that have no proposal, and did not fail, are left out. */
  kinds(filter?: Filter): KindGroup[];
  albums(filter?: Filter, page?: Page): { total: number; groups: AlbumGroup[] };
  /** By album, then path, then field. */
  proposals(filter?: Filter, page?: Page): { total: number; proposals: Proposal[] };
  remarks(): readonly Remark[];
  tick(filter: Filter, ticked: boolean): void;
  /** Gives a proposal the user's own value, and ticks it. Throws a ChardError for a value that the field cannot have. */
  edit(id: string, text: string): Proposal;
  choose(id: string, alternative: number): Proposal;
  /** Takes them out, for good. Gives their ids, for `bringBack`. */
  reject(filter: Filter): Promise<string[]>;
  /** Keeps the ticks, edits and choices that were made in an earlier review, for the proposals that are the same. */
  carryOver(earlier: Review): void;
  /** As one batch. By default the ticked ones. */
  apply(filter?: Filter, options?: ApplyOptions): Promise<Tidied>;
}
