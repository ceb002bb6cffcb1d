import type { TemplateFunction } from '../extensions.js';
import type { FieldValue, ModelKind } from '../fields.js';
import type { Diagnostic } from '../../util/errors.js';

export type Dialect = 'beets' | 'tmep';

export interface FormatOptions {
  /** As in a path format: the album's values win, and `/` in a value becomes `path_sep_replace`. */
  forPath?: boolean;
}

export interface FunctionInfo {
  name: string;
  /** How it is called, such as `%left{text,count}`. */
  usage: string;
  summary: string;
  /** The least and the most arguments it takes. */
  arity: readonly [number, number];
}

/** A template past a limit (64 KB, or nested over 100 deep) is a TemplateError, but for `check`, which reports it. */
export interface Templates {
  /** As in beets, a function that fails leaves `<the reason>` in the text, and an unknown name stays as typed. */
  format(kind: ModelKind, id: number, template: string, options?: FormatOptions): string;
  /** One text an id, in one call of the engine. */
  formatMany(kind: ModelKind, ids: ArrayLike<number>, template: string, options?: FormatOptions): string[];
  /** The same, with an Error for each row where a function or a computed field failed: for text that will be stored. */
  tryFormatMany(kind: ModelKind, ids: ArrayLike<number>, template: string, options?: FormatOptions): (string | Error)[];
  /** A value as `$field` shows it: `03` for a track, `3:45` for a length, `320kbps` for a bitrate. */
  formatValue(kind: ModelKind, field: string, value: FieldValue | undefined): string;
  /** Cuts a path format after its last plain slash. The two parts' texts, joined, are the text of the whole. */
  splitPath(template: string): [folders: string, name: string];
  check(kind: ModelKind, template: string): Diagnostic[];
  /** The names written as `$field`, and those that functions such as `%ifdef` are given. */
  fieldsUsed(template: string): string[];
  /** Built-in functions and plugins', by name. */
  functions(): FunctionInfo[];
  /** The functions of tmep that beets lacks, by name. They are in force only once a plugin adds them. */
  readonly tmepFunctions: ReadonlyMap<string, TemplateFunction>;
}
