import type { Config } from '../config/types.js';
import type { Mirror } from './contracts/mirror.js';
import type { Paths } from './contracts/paths.js';
import type { Queries } from './contracts/queries.js';
import type { Templates } from './contracts/templates.js';
import type { Store } from '../platform/store.js';
import type { LibraryContext } from './context.js';
import type { Extensions } from './extensions.js';
import type { FieldValue, ModelKind, Values } from './fields.js';
import type { LibraryView, Records, RowChange } from './types.js';

/** An open library as the rest of Chard uses it. All of it is synchronous but `save`, `compact` and `close`. */
export interface LibraryCore extends LibraryView, Omit<LibraryContext, 'library'> {
  readonly mirror: Mirror;
  readonly queries: Queries;
  readonly templates: Templates;
  readonly paths: Paths;
  /** Grows with every change to rows, config or extensions. */
  readonly revision: number;
  count(kind: ModelKind): number;
  /** The highest ids that have been handed out, to plans that have not run too. */
  lastIds(): Record<ModelKind, number>;
  /** Typed text, as a value of the field. Throws a ChardError that names the field for text that is none. */
  parse(kind: ModelKind, field: string, text: string): FieldValue;

  /** Describes a new row, with an id that no row has had, without adding it. */
  adding(kind: ModelKind, values: Values): RowChange;
  /** Describes an edit without applying it, with aliases resolved and values typed. `undefined` if nothing differs. */
  editing(kind: ModelKind, id: number, values: Values): RowChange | undefined;
  /** Describes an album's edit, then its tracks', which repeat album-level and flexible fields. */
  editingAlbum(id: number, values: Values): RowChange[];
  /** Describes the removal of that row alone, if it is there. */
  removing(kind: ModelKind, id: number): RowChange[];
  /** Describes the tracks' removals, then those of the albums that they leave empty. */
  removingItems(ids: Iterable<number>): RowChange[];

  /** In one transaction. Sets each `after`, whatever the row holds now. */
  apply(changes: readonly RowChange[]): void;
  /** May be nested: commits at the outermost level, and an error rolls back the level that it leaves. */
  transaction<Result>(work: () => Result): Result;
  /** Runs `look` as if the changes were made, then takes them back unheard: for previews. */
  rehearse<Result>(changes: readonly RowChange[], look: () => Result): Result;
  records<Value>(name: string): Records<Value>;
  /** The names that records have been stored under. */
  recordNames(): string[];
  /** Called after each outermost commit that changed rows. Returns the way to stop. */
  onChange(listener: (changes: readonly RowChange[]) => void): () => void;
  configure(config: Config, extensions: Extensions): void;

  /** Resolves once all that is committed so far would survive a crash. Costs the size of the changes. */
  save(): Promise<void>;
  /** Folds the change log into the stored SQLite file. */
  compact(): Promise<void>;
  /** A `library.db` that beets opens. Its paths start at `directory`, the config's by default; `''` leaves them relative. */
  exportDatabase(directory?: string): Uint8Array;
  close(): Promise<void>;
}

export interface LibraryOptions {
  config: Config;
  extensions?: Extensions;
  /** Where the library is kept. Without one it lives in memory. */
  store?: Store;
  /** A `library.db` to start from, for a library with no store. It is copied. */
  database?: Uint8Array;
}

export type OpenLibrary = (options: LibraryOptions) => Promise<LibraryCore>;
