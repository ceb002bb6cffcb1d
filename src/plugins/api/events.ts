import type { ChangeEvents } from '../../changes/types.js';
import type { ImportEvents } from '../../importer/types.js';
import type { Item, RowChange } from '../../library/types.js';

export interface PluginEvents extends ChangeEvents, ImportEvents {
  /** Every plugin of the config is set up. */
  pluginload(event: { plugins: readonly string[] }): void;
  /** Follows `pluginload`. */
  library_opened(event: Record<string, never>): void;
  /** After rows were stored, by a plan, an undo or a scan. */
  database_change(event: { changes: readonly RowChange[] }): void;
  /** After each command, in the app's console too. */
  cli_exit(event: Record<string, never>): void;
  /** A converted copy is in place at `dest`. With `keepnew` it is now the track's file. */
  after_convert(event: { item: Item; dest: string; keepnew: boolean }): void;
  playback_start(event: { item: Item }): void;
  /** `finished` is false when the track was stopped or skipped. */
  playback_end(event: { item: Item; finished: boolean }): void;
}

/** For telling a plugin that it listens for something which never comes. The compiler keeps it complete. */
export const EVENT_NAMES: readonly string[] = Object.keys({
  pluginload: true,
  library_opened: true,
  database_change: true,
  cli_exit: true,
  after_convert: true,
  playback_start: true,
  playback_end: true,
  before_store: true,
  before_item_moved: true,
  write: true,
  after_write: true,
  item_moved: true,
  item_copied: true,
  item_linked: true,
  item_hardlinked: true,
  item_reflinked: true,
  item_removed: true,
  album_removed: true,
  art_set: true,
  after_batch: true,
  import_begin: true,
  import_task_created: true,
  import_task_check: true,
  import_task_start: true,
  import_task_before_choice: true,
  before_choose_candidate: true,
  import_task_choice: true,
  import_task_apply: true,
  before_item_imported: true,
  import_task_files: true,
  item_imported: true,
  album_imported: true,
  import_task_end: true,
  import: true,
  albuminfo_received: true,
  trackinfo_received: true,
  album_matched: true,
  mb_album_extract: true,
  mb_track_extract: true,
} satisfies Record<keyof PluginEvents, true>);
