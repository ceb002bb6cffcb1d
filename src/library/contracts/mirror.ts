import type { FieldValue, ModelKind } from '../fields.js';
import type { RowChange } from '../types.js';
import type { Column } from '../../engine/column.js';
import type { Engine } from '../../engine/engine.js';

export interface ColumnOptions {
  /** The model's own stored value: no plugin, no album to fall back on, and paths relative to the music folder. */
  stored?: boolean;
  /** As `get` gives it, but with no album to fall back on. */
  own?: boolean;
  /** As a sort sees it: `artist_sort` stands in for `artist`, and so for `albumartist`. */
  sorting?: boolean;
  /** Only these rows need be right. The others may hold any code, and cost nothing. */
  rows?: ArrayLike<number>;
}

export interface DistinctValue {
  value: FieldValue;
  count: number;
}

/** The row of an id that does not exist, and the album row of a singleton. */
export const NO_ROW = -1;

/**
 * The library's fields as columns in the engine. A *row* is a place in the columns of one kind; rows ascend with ids.
 * Rows, columns and codes hold until the library next changes: ask again rather than keep them.
 */
export interface Mirror {
  readonly engine: Engine;
  /** Grows with each call of `changed` and `reconfigured`. */
  readonly revision: number;
  /** To be called after each write and each rollback. */
  changed(changes: readonly RowChange[]): void;
  /** To be called when the config or the extensions were replaced. */
  reconfigured(): void;
  dispose(): void;

  /** As `LibraryView.column`. A row whose computed field failed gives `undefined`. */
  values(
    kind: ModelKind,
    field: string,
    ids: ArrayLike<number>,
    options?: { stored?: boolean },
  ): (FieldValue | undefined)[];
  /** Each value in use, the commonest first. A list counts once for each of its entries. */
  distinct(kind: ModelKind, field: string, options?: { among?: ArrayLike<number> }): DistinctValue[];

  /** The length of the kind's columns. It counts the rows of removed models too. */
  rowCount(kind: ModelKind): number;
  /** The rows of all models, ascending. Not to be changed. */
  liveRows(kind: ModelKind): Int32Array;
  rowsOf(kind: ModelKind, ids: ArrayLike<number>): Int32Array;
  idsOf(kind: ModelKind, rows: ArrayLike<number>): Uint32Array;
  /** For each item row, its album's row. Not to be changed. */
  albumRows(): Int32Array;
  /** A field as `get` gives it. One that no model has is all `ABSENT`. */
  column(kind: ModelKind, field: string, options?: ColumnOptions): Column;
  /** Reads several columns in one pass over the table, which is quicker than asking for each in turn. */
  preload(kind: ModelKind, fields: readonly string[], sortFields?: readonly string[]): void;
  /** The same for stored values, letting other work in as it goes. It gives up if a row changes meanwhile. */
  preloadStored(kind: ModelKind, fields: readonly string[], checkpoint: () => Promise<void>): Promise<void>;
}
