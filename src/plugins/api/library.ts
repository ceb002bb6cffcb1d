import type { MoveOptions, MovePreview, PathOptions } from '../../library/contracts/paths.js';
import type { QueryOptions, QueryText, SortKey } from '../../library/contracts/queries.js';
import type { FormatOptions, FunctionInfo } from '../../library/contracts/templates.js';
import type { TemplateFunction } from '../../library/extensions.js';
import type { FieldType, FieldValue, ModelKind, Values } from '../../library/fields.js';
import type { LibraryView, RowChange } from '../../library/types.js';
import type { Diagnostic } from '../../util/errors.js';

/** The library, to be read. It is changed through plans. */
export interface PluginLibrary extends LibraryView {
  /** Grows with every change to rows, config or plugins. */
  readonly revision: number;
  count(kind: ModelKind): number;
  /** Every name that means something on this kind: fixed, derived, aliases, flexible in use, and plugins'. */
  fieldNames(kind: ModelKind): string[];
  /** `undefined` for a flexible field with no type, which is text. */
  typeOf(kind: ModelKind, field: string): FieldType | undefined;
  /** Typed text, as a value of the field. Throws for text that is none. */
  parse(kind: ModelKind, field: string, text: string): FieldValue;
  /** Describes an edit without applying it. `undefined` if nothing differs. */
  editing(kind: ModelKind, id: number, values: Values): RowChange | undefined;
  /** Describes an album's edit, then its tracks', which repeat album-level and flexible fields. */
  editingAlbum(id: number, values: Values): RowChange[];
  readonly queries: PluginQueries;
  readonly templates: PluginTemplates;
  readonly paths: PluginPaths;
}

export interface PluginQueries {
  /** The ids that match, sorted. Throws for a bad query. */
  ids(kind: ModelKind, query: QueryText, options?: QueryOptions): Uint32Array;
  /** Errors, and warnings of fields that do not exist. Never throws. */
  check(kind: ModelKind, text: string): Diagnostic[];
  /** The order that `ids` gives when it is handed no `sort`. */
  sortOf(kind: ModelKind, query: QueryText): SortKey[];
}

export interface PluginTemplates {
  /** As in beets, a function that fails leaves `<the reason>` in the text, and an unknown name stays as typed. */
  format(kind: ModelKind, id: number, template: string, options?: FormatOptions): string;
  /** One text an id, much faster than one at a time. */
  formatMany(kind: ModelKind, ids: ArrayLike<number>, template: string, options?: FormatOptions): string[];
  /** The same, with an Error for each row where a function or a computed field failed: for text that will be stored. */
  tryFormatMany(kind: ModelKind, ids: ArrayLike<number>, template: string, options?: FormatOptions): (string | Error)[];
  /** A value as `$field` shows it: `03` for a track, `3:45` for a length. */
  formatValue(kind: ModelKind, field: string, value: FieldValue | undefined): string;
  check(kind: ModelKind, template: string): Diagnostic[];
  /** The names written as `$field`, and those that functions such as `%ifdef` are given. */
  fieldsUsed(template: string): string[];
  /** Built-in functions and plugins', by name. */
  functions(): FunctionInfo[];
  /** The functions of tmep that beets lacks. They are in force only once a plugin adds them. */
  readonly tmepFunctions: ReadonlyMap<string, TemplateFunction>;
}

/** Knows the library alone, not the disk. */
export interface PluginPaths {
  /** Throws when a function or a computed field fails. */
  destination(id: number, options?: PathOptions): string;
  /** The tracks that match a query, in its order, or the given ones. */
  planMoves(tracks?: string | ArrayLike<number>, options?: MoveOptions): MovePreview;
  /** Where an album's cover belongs, by `art_filename`, when its tracks are in `directory`. `extension` has its dot. */
  artDestination(albumId: number, directory: string, extension: string, options?: PathOptions): string;
}
