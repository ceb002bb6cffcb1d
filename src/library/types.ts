import type { MovePreview } from './contracts/paths.js';
import type { FieldValue, ModelKind, Values } from './fields.js';

interface Model {
  readonly id: number;
  /** The value as templates and queries see it, or `undefined` for a field that it lacks. A track falls back on its album. */
  get(field: string): FieldValue | undefined;
  /** The model's own stored value, untouched by plugins. */
  stored(field: string): FieldValue | undefined;
  /** Every stored field, fixed and flexible. Paths are as in `Item.path`. */
  values(): Values;
  format(template: string): string;
}

export interface Item extends Model {
  readonly kind: 'item';
  /** Relative to the music folder, and absolute only for a file outside it. `get('path')` is always the full path. */
  readonly path: string;
  album(): Album | undefined;
  /** Where the path formats put it, relative to the music folder. */
  destination(): string;
}

export interface Album extends Model {
  readonly kind: 'album';
  items(): Item[];
}

export interface ModelOf {
  item: Item;
  album: Album;
}

/** A library, to be read. Models are views: they show the present state of their row. */
export interface LibraryView {
  items(query?: string): Item[];
  albums(query?: string): Album[];
  item(id: number): Item | undefined;
  album(id: number): Album | undefined;
  /** The ids that match, sorted. */
  ids(kind: ModelKind, query?: string): Uint32Array;
  /** One field of many rows at once, as `get` gives it; or, with `stored`, as `stored` does. */
  column(
    kind: ModelKind,
    field: string,
    ids: ArrayLike<number>,
    options?: { stored?: boolean },
  ): (FieldValue | undefined)[];
  /** Where the matching tracks would go. Touches no file. */
  planMoves(query?: string): MovePreview;
}

/**
 * The one way a row changes, and its own undo when the sides are swapped. `before: null` adds the row and
 * `after: null` removes it, the other side holding all its fields; otherwise both hold just the fields that change.
 */
export interface RowChange {
  kind: ModelKind;
  id: number;
  before: Values | null;
  after: Values | null;
}

/** JSON values by key, stored and rolled back together with the rows. */
export interface Records<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): void;
  delete(key: string): void;
  /** In ascending order of key. */
  keys(prefix?: string): string[];
  entries(prefix?: string): [string, Value][];
}
