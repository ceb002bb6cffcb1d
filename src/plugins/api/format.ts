import type { ModelKind } from '../../library/fields.js';
import type { Album, Item, RowChange } from '../../library/types.js';
import type { CommandConsole } from './command.js';

/** Text as Chard's own commands print it, in English. For the app, use `msg`. */
export interface Formatting {
  /** `1 track`, `12 tracks`. */
  count(count: number, noun: string, plural?: string): string;
  /** `4.2 MiB`. */
  bytes(bytes: number): string;
  /** `3.5 minutes`. */
  duration(seconds: number): string;
  /** By `template`, such as the value of `-f`; without one, by the config's `format_item` or `format_album`. */
  model(model: Item | Album, template?: string): string;
  /** The same for many, which is much faster. */
  models(kind: ModelKind, ids: ArrayLike<number>, template?: string): string[];
  /** A line for each field that changes: `title: old -> new`. With a console, what differs is in colour. */
  differences(change: RowChange | undefined, console?: Pick<CommandConsole, 'paint'>): string[];
  /** A problem or a note, with its file named. */
  problem(problem: { path?: string; message: string }): string;
  /** One record, without its line ending. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
  csvRow(cells: readonly (string | number | boolean | null | undefined)[]): string;
  /** A whole file that spreadsheets read as UTF-8. */
  csv(rows: readonly (readonly (string | number | boolean | null | undefined)[])[]): string;
}
