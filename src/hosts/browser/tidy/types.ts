import type { Message, Text } from '../../../i18n/message.js';
import type { Alternative, Choices, KindInfo } from '../../../operations/tidy/types.js';
import type { AlbumGroup, Proposal, Rejection } from '../../../operations/tidy/views.js';

/** The tracks that the screen is about: those that match the search, of all or of those last given to `pick`. */
export interface Scope {
  query: string;
  picked: boolean;
}

export interface View extends Scope {
  order: 'kind' | 'album';
  /** This kind alone. */
  kind?: string;
  unsureOnly: boolean;
  /** The keys of the rows that the user folded or unfolded. */
  toggled: readonly string[];
}

export interface Tally {
  proposals: number;
  ticked: number;
}

interface RowBase extends Tally {
  /** Names the row in commands, so that a list that has changed meanwhile never has another row acted on. */
  key: string;
  depth: number;
  /** Set for a row that can be folded. */
  isOpen?: boolean;
}

export interface KindRow extends RowBase, KindInfo {
  type: 'kind';
}

export interface AlbumRow extends RowBase, Pick<AlbumGroup, 'artist' | 'album' | 'folder'> {
  type: 'album';
  /** One of its tracks. */
  item: number;
}

/** A proposal, or the same one for several tracks of an album. */
export interface ChangeRow extends RowBase {
  type: 'change';
  proposal: Omit<Proposal, 'items' | 'alternatives'>;
  item: number;
  tracks: number;
  /** The row above is about the same track. */
  continues: boolean;
}

/** One of the ways to carry out the proposal above it, such as a copy to keep. */
export interface ChoiceRow extends RowBase, Alternative {
  type: 'choice';
  isBest: boolean;
  isChosen: boolean;
  /** The other choices' files go to the trash. */
  removes: boolean;
  /** How many of its tracks go there, with the choice that is made now. */
  trashed: number;
}

export type Row = KindRow | AlbumRow | ChangeRow | ChoiceRow;

export interface Summary extends Tally {
  unsure: number;
  rejected: number;
  /** How many tracks the ticked proposals put in the trash. */
  removals: number;
  /** Ticked proposals that are more than a tag's value, and so need the files. */
  tickedOffers: number;
  kinds: (KindInfo & Tally)[];
  failures: { title: Text; reason: Message }[];
}

export interface Sheet {
  start: number;
  total: number;
  rows: Row[];
  /** Of the whole scope, whatever kind is shown. */
  summary: Summary;
  /** Some kinds have put their work off. */
  isPartial: boolean;
}

/** A row alone, or with `group` all of the album or kind that it stands in. */
export interface Target {
  key: string;
  group?: boolean;
}

export interface RejectedSheet {
  start: number;
  total: number;
  rows: Rejection[];
}

/** The user's own pattern or code page, for a scope or for the album of one track in it. */
export interface Trial extends Choices {
  scope: Scope;
  albumOf?: number;
  /** Leaves each value that is neither blank nor a placeholder. */
  fillOnly?: boolean;
  /** By default all. */
  folders?: FolderTicks;
}

/** All folders are ticked, or none, but for those that are listed. */
export interface FolderTicks {
  all: boolean;
  except: readonly string[];
}

export interface TrialRow {
  path: string;
  changes: Pick<Proposal, 'subject' | 'field' | 'before' | 'after'>[];
}

export interface TrialFolder {
  folder: string;
  /** How many of its tracks would change, and the first few of them. */
  tracks: number;
  rows: TrialRow[];
}

export interface TrialPreview {
  tracks: number;
  /** In the ticked folders. */
  changed: number;
  /** How many of those changes replace a value, and do not fill a blank. */
  replaced: number;
  /** The first of those in which a track would change, ticked or not. */
  folders: TrialFolder[];
  moreFolders: number;
  /** The paths of the first few tracks that would not change. */
  unchanged: string[];
}
