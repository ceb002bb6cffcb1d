import type { Plan } from '../../changes/types.js';
import type { Message, Text } from '../../i18n/message.js';
import type { FieldValue } from '../../library/fields.js';
import type { Watch } from '../../util/progress.js';
import type { OperationContext } from '../context.js';

/**
 * Every track of the library, as columns that are indexed by row. A column shows the values as the sure proposals of
 * earlier kinds leave them, and a guessed value as blank. It does not change while a kind runs.
 */
export interface Tracks {
  readonly count: number;
  readonly ids: ArrayLike<number>;
  /** Relative to the music folder, and absolute only for a file outside it. */
  readonly paths: readonly string[];
  /** `''` where there is none. */
  text(field: string): readonly string[];
  /** 0 where there is none. */
  number(field: string): readonly number[];
  /** For a field such as `genres`. */
  list(field: string): readonly (readonly string[])[];
  /** As the field's type has it, with `null` for a guess. */
  known(field: string): readonly (FieldValue | undefined)[];
  /** As the library holds it now: before any proposal, and with guesses. */
  stored(field: string): readonly (FieldValue | undefined)[];
  /** The rows of each folder. `''` is the music folder. */
  folders(): ReadonlyMap<string, readonly number[]>;
  /** The rows of each album, by its id. Singletons are in none. */
  albums(): ReadonlyMap<number, readonly number[]>;
  /** `undefined` for an id that is no track's. */
  rowOf(id: number): number | undefined;
  /** Whether an earlier kind has an unsure proposal for this value, which is then no ground for a sure one. */
  isInDoubt(row: number, field: string): boolean;
  /** Whether the user asked about this row. Proposals for the others are not shown, but later kinds see the sure ones. */
  isAsked(row: number): boolean;
}

/** What the user chose, where guessing misses. */
export interface Choices {
  /** Such as `$artist/$album/$track - $title`. */
  pattern?: string;
  codePage?: string;
}

/** One of the ways to carry out an offer, such as the copy to keep. */
export interface Alternative {
  label: Text;
  detail?: Text;
  items: readonly number[];
  /** The tracks that go to the trash if this one is chosen. */
  trashes?: readonly number[];
}

/** A proposal that is more than a tag's value: a cover to replace, or copies to remove. */
export interface Offer<Data = unknown> {
  /** The same on every run for as long as it is the same offer. A rejection is stored under it. */
  key: string;
  /** The ids of its tracks. It is shown if the user asked about any, under the album of the first. */
  items: readonly number[];
  /** What it is about, in a word or two, such as "Cover". */
  subject: Text;
  before: Text;
  after: Text;
  reason: Message;
  sure: boolean;
  /** It puts files in the trash. Such an offer is never sure. */
  removes?: boolean;
  /** The best comes first. */
  alternatives?: readonly Alternative[];
  /** For the kind's own `plan`. */
  data: Data;
}

/** A tag that one track gets once another has gone to the trash. Both are given by id. */
export interface Bequest {
  from: number;
  to: number;
  field: string;
  value: FieldValue;
}

/** What a kind works with. */
export interface Search<Data = unknown> extends Choices {
  readonly context: OperationContext;
  readonly tracks: Tracks;
  readonly signal?: AbortSignal;
  /** The user is waiting, so a kind that would have to open many files should `postpone` that. */
  readonly quick: boolean;
  /** Says that a run which is not `quick` may find more. */
  postpone(): void;
  /** Await it every few milliseconds of work. It is cheap until other work is due, and throws once cancelled. */
  checkpoint(): Promise<void>;
  /**
   * A value for a track's field: text, a number or a list, as the field holds. One that the track has already is
   * ignored. A message is costly to make, so share one `reason` among rows.
   */
  propose(row: number, field: string, value: FieldValue, reason: Message, sure: boolean): void;
  offer(offer: Offer<Data>): void;
  /** Points out a fault that it has no mend for. */
  remark(remark: { items: readonly number[]; reason: Message }): void;
}

export interface KindInfo {
  /** For `--only`. A plugin's is `plugin.name`. */
  name: string;
  /** A heading: "Tags from names". */
  title: Text;
  description: Text;
}

/** A kind of proposal: the default export of `kinds/NAME.ts`. */
export interface Kind<Data = unknown> extends KindInfo {
  /** Finds proposals, and changes nothing. If it throws, its proposals are dropped and the other kinds go on. */
  find(search: Search<Data>): void | Promise<void>;
  /**
   * For a kind that makes offers. `alternative` is the index of the one that the user chose. An offer that no longer
   * fits is left out, with a `held` note that has one of its tracks as `item`.
   */
  plan?(
    context: OperationContext,
    accepted: readonly { offer: Offer<Data>; alternative: number }[],
    watch: Watch,
  ): Promise<Plan>;
  /** For offers that remove tracks. Their tags are written with the accepted values, and give way to typed ones alone. */
  bequests?(tracks: Tracks, accepted: readonly { offer: Offer<Data>; alternative: number }[]): Bequest[];
}
