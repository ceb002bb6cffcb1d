import type { Message } from '../i18n/message.js';
import type { Producer } from '../changes/types.js';
import type { Cover } from '../operations/covers/types.js';
import type { AlbumMatch, DistanceTerm, MatchEvents, MetadataSource, Proposal, TrackMatch } from '../autotag/types.js';
import type { FieldValue, Values } from '../library/fields.js';
import type { Album, Item } from '../library/types.js';
import type { Emitter } from '../util/events.js';
import type { FileSystem, FileVersion } from '../platform/file-system.js';

/** A file on its way into the library. */
export interface ImportTrack {
  /** Where it is now: in the task's `files`, or for a track of the library, as `Item.path`. */
  readonly path: string;
  readonly version: FileVersion;
  /** Its fields as they were read. */
  readonly original: Values;
  /** The library's track for this very file, when it is imported again. */
  readonly itemId?: number;
  /** The file has changed since the library last read it, and its tags are taken up. */
  readonly reread?: boolean;
  /** Its fields so far, by beets' names. Listeners and stages change them in place; the result is stored and written. */
  values: Record<string, FieldValue>;
  /** @internal Set by a stage, for a new file: the library gets this in its place. */
  conversion?: ImportConversion;
}

export interface ImportConversion {
  /** With its dot. */
  extension: string;
  produce: Producer;
  /** The original goes to the trash once the new file is in place. Otherwise it stays, also in an import that moves. */
  deletesOriginal: boolean;
}

/** What becomes of a task. `tracks` splits it into singletons, and `albums` into albums by their tags. */
export type Decision =
  { action: 'apply'; match: AlbumMatch | TrackMatch } | { action: 'asis' | 'skip' | 'tracks' | 'albums' };

/** One album, or one track on its own. Plain data but for `files`: `{ ...task, tracks }` is a task too. */
export interface ImportTask {
  readonly kind: 'album' | 'singleton';
  /** The folder that it is read from: the music folder itself when tracks of the library are tagged again. */
  readonly files: FileSystem;
  /** An album's folders, or a singleton's file. */
  readonly paths: readonly string[];
  tracks: ImportTrack[];
  /** Set once it has been looked up. */
  proposal?: Proposal;
  decision?: Decision;
  /** Fields for the album's own row, over those that its tracks agree on. For stages to set. */
  album: Record<string, FieldValue>;
}

/**
 * Runs on each task after its match is applied and before anything is stored, so that the preview shows its work.
 * It runs again, on a fresh copy of the task, if the user decides otherwise.
 */
export interface ImportStage {
  /** Early stages run before all others. */
  early?: boolean;
  run(task: ImportTask): void | Promise<void>;
}

/** One more answer at the import prompt. It is given another key if its own is taken. */
export interface PromptChoice {
  /** One letter of `label`. */
  key: string;
  label: string;
  /** Decides, offers other candidates, or returns nothing to have the question asked again. */
  run(task: ImportTask): Decision | Proposal | void | Promise<Decision | Proposal | void>;
}

export interface CoverRequest {
  /** The album's fields, as they will be stored. */
  album: Values;
  /** Where its tracks are now. */
  files: FileSystem;
  folders: readonly string[];
  /** False for an album imported as it is: no request should leave the device. */
  remote: boolean;
  signal?: AbortSignal;
}

export type { Cover };

/** Providers are asked in order, until one has a cover. A `path` is among the request's files. */
export interface CoverProvider {
  name: string;
  find(request: CoverRequest): Promise<Cover | undefined>;
}

export interface ImportEvents extends MatchEvents {
  import_begin(event: { paths: readonly string[] }): void;
  /** Return the tasks to take its place: none drops it. */
  import_task_created(event: { task: ImportTask }): ImportTask[] | void;
  /** @internal Before all else. An answer holds the task back. */
  import_task_check(event: { task: ImportTask }): { action: 'ask' | 'skip' | 'abort'; reasons: Message[] } | void;
  /** Before the look-up. */
  import_task_start(event: { task: ImportTask }): void;
  /** After the look-up. One listener at most may decide. */
  import_task_before_choice(event: { task: ImportTask }): Decision | void;
  /** Return choices to add to the prompt for this task. */
  before_choose_candidate(event: { task: ImportTask }): PromptChoice[] | void;
  import_task_choice(event: { task: ImportTask }): void;
  /** The match's fields are now on the tracks. */
  import_task_apply(event: { task: ImportTask }): void;
  /** The last chance to change `track.values`. */
  before_item_imported(event: { task: ImportTask; track: ImportTrack }): void;
  /**
   * The files are in place. `items[i]` came from `task.tracks[i]`, unless some failed. `written` is the import's
   * `write` option, and a plan applied to `batch` is undone with the import.
   */
  import_task_files(event: { task: ImportTask; items: Item[]; written: boolean; batch?: number }): void;
  /** For singletons, as in beets. */
  item_imported(event: { item: Item }): void;
  album_imported(event: { album: Album }): void;
  /** For every task that was decided, skipped ones too. */
  import_task_end(event: { task: ImportTask }): void;
  import(event: { paths: readonly string[] }): void;
}

/** What plugins add to an import. The registry reports a failure under the plugin's name, but lets a source's through. */
export interface ImportExtensions {
  readonly sources: readonly MetadataSource[];
  readonly distanceTerms: readonly DistanceTerm[];
  readonly coverProviders: readonly CoverProvider[];
  readonly stages: readonly ImportStage[];
  readonly choices: readonly PromptChoice[];
  readonly events: Emitter<ImportEvents>;
}
