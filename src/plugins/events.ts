import type { ChangeEvents } from '../changes/types.js';
import type { ImportEvents } from '../importer/types.js';
import type { Item, RowChange } from '../library/types.js';

export interface PluginEvents extends ChangeEvents, ImportEvents {
  /** Every plugin of the config is set up. */
  pluginload(event: { plugins: readonly string[] }): void;
  /** Follows `pluginload`. */
  library_opened(event: Record<string, never>): void;
  /** After rows were stored, by a plan, an undo or a scan. */
  database_change(event: { changes: readonly RowChange[] }): void;
  /** After each command, in the app's console too. */
  cli_exit(event: Record<string, never>): void;
  playback_start(event: { item: Item }): void;
  /** `finished` is false when the track was stopped or skipped. */
  playback_end(event: { item: Item; finished: boolean }): void;
}
