import type { AlbumInfo, MetadataSource, TrackInfo } from '../../autotag/types.js';
import type { Config } from '../../config/types.js';
import type { Message, MessageValues, Text } from '../../i18n/message.js';
import type { Values } from '../../library/fields.js';
import type { Records } from '../../library/types.js';
import type { DirectoryEntry, FileStat } from '../../platform/file-system.js';
import type { Regex } from '../../regex/types.js';
import type { Picture, Tags } from '../../tags/types.js';
import type { AlbumsMembers } from './albums.js';
import type { PluginAudio } from './audio.js';
import type { PluginChanges } from './changes.js';
import type { PluginConvert } from './convert.js';
import type { CoversMembers } from './covers.js';
import type { PluginEvents } from './events.js';
import type { FindingsMembers } from './findings.js';
import type { Formatting } from './format.js';
import type { HttpMembers } from './http.js';
import type { JobsMembers } from './jobs.js';
import type { PluginLibrary } from './library.js';
import type { HostName, PluginManifest } from './manifest.js';
import type { ExtensionPoints } from './points.js';
import type { PythonModule, PythonRequest } from './python.js';

/** The exports of a plugin's module. `setup` runs again, with a new context, whenever the config changes. */
export interface Plugin {
  manifest: PluginManifest;
  setup(context: PluginContext): void | Promise<void>;
}

// Methods, so that a logger of version 1, which takes strings alone, still fits.
export interface PluginLog {
  error(this: void, message: Text): void;
  warning(this: void, message: Text): void;
  info(this: void, message: Text): void;
  debug(this: void, message: Text): void;
}

/** A folder, to be read. Paths use `/` and are relative to it; Node also takes absolute ones. */
export interface PluginFiles {
  list(directory: string): Promise<DirectoryEntry[]>;
  /** `null` when nothing is there. */
  stat(path: string): Promise<FileStat | null>;
  /** Reads nothing yet: slice it. Stale after the file is written or moved. */
  open(path: string): Promise<File>;
}

export interface PluginContext extends AlbumsMembers, CoversMembers, FindingsMembers, HttpMembers, JobsMembers {
  /** The version of the API that this Chard has. Absent in version 1. */
  readonly apiVersion: number;
  readonly host: HostName;
  /** A copy of the whole config. Other plugins' sections, and its own unchecked, are in `sections`. */
  readonly config: Config;
  /**
   * Its own section over `defaults`. A value must be of its default's kind, unless that is `null`; a list may be given
   * as words. `secrets` are hidden wherever the config is shown.
   */
  options<Options extends object>(defaults: Options, secrets?: readonly (keyof Options & string)[]): Options;
  /** JSON values of its own, saved with the library. */
  readonly settings: Records<unknown>;
  readonly log: PluginLog;
  /** A message that can be translated: a code for programs, an English phrase in ICU syntax, and its values. */
  msg(code: string, phrase: string, values?: MessageValues): Message;
  /** An error to throw. It is shown as it is, in the user's language, and keeps the message's `code`. */
  error(reason: Text, options?: { cause?: unknown }): Error & Message;
  readonly format: Formatting;

  readonly add: ExtensionPoints;
  on<Name extends keyof PluginEvents>(
    name: Name,
    listener: (...event: Parameters<PluginEvents[Name]>) => Answer<ReturnType<PluginEvents[Name]>>,
  ): void;
  /** Calls every plugin's listeners, and gives the answers of those that returned one. */
  emit<Name extends keyof PluginEvents>(
    name: Name,
    event: Parameters<PluginEvents[Name]>[0],
  ): Promise<NonNullable<Exclude<Awaited<ReturnType<PluginEvents[Name]>>, void>>[]>;

  readonly library: PluginLibrary;
  /** Makes and applies plans, which the user can undo. */
  readonly changes: PluginChanges;
  /** The music folder. */
  readonly files: PluginFiles;
  /** @internal */
  readonly audio: PluginAudio;
  /** @internal */
  readonly convert: PluginConvert;
  readTags(file: Blob): Promise<Tags>;
  readPictures(file: Blob): Promise<Picture[]>;
  /** The fields that tags hold. Other plugins' count once all are set up. */
  tagFields(): ReadonlySet<string>;
  /** By content; `undefined` for bytes that are no image. `extension` has its dot. */
  imageType(data: Uint8Array): { mime: string; extension: string } | undefined;
  /** Those of all active plugins. Empty during the first `setup`. */
  readonly sources: readonly MetadataSource[];
  /** The fields that a source's answer sets: on an album, and on a track of a release or a singleton. */
  albumFields(release: AlbumInfo): Values;
  trackFields(track: TrackInfo, release?: AlbumInfo): Values;
  /** Adds tracks to the app's player. */
  enqueue(ids: readonly number[]): void;

  /** In Python's syntax. */
  regex(pattern: string, options?: { ignoreCase?: boolean }): Regex;
  asciify(text: string): string;
  /** Fills a template from values that are in no library. */
  render(template: string, values: Values): Promise<string>;
  /** Starts Python if it is not running. Throws when the user does not agree. */
  python(request: PythonRequest): Promise<PythonModule>;
}

type Answer<Value> = Value | Promise<Value>;
