// All that a plugin sees. It is types alone: what a plugin can call, it is handed in its context.
import type { AlbumInfo, DistanceTerm, MetadataSource, TrackInfo } from '../../autotag/types.js';
import type { Changes } from '../../operations/changes.js';
import type { Config } from '../../config/types.js';
import type { CoverProvider, ImportStage, PromptChoice } from '../../importer/types.js';
import type { ComputedField, NamedQuery, QueryPrefix, TemplateFunction } from '../../library/extensions.js';
import type { FieldType, FieldValue, ModelKind, Values } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { LibraryView, ModelOf, Records } from '../../library/types.js';
import type { Emitter } from '../../util/events.js';
import type { FileSystem } from '../../platform/file-system.js';
import type { Regex } from '../../regex/types.js';
import type { Host, LogLevel } from '../../platform/host.js';
import type { Picture, TagMapping, Tags } from '../../tags/types.js';
import type { PluginEvents } from './events.js';
import type { AlbumsMembers } from './albums.js';
import type { AppPoints } from './app.js';
import type { Command } from './command.js';
import type { CoversMembers } from './covers.js';
import type { FindingsMembers } from './findings.js';
import type { HttpMembers } from './http.js';
import type { JobsMembers } from './jobs.js';

export { msg, type Message, type Text } from '../../i18n/message.js';
export { ChardError } from '../../util/errors.js';
export type * from './albums.js';
export type * from './app.js';
export type * from './command.js';
export type * from './covers.js';
export type * from './findings.js';
export type * from './http.js';
export type * from './jobs.js';
export type { Changes } from '../../operations/changes.js';
export type * from '../../operations/edit/options.js';
export type * from '../../operations/organize/options.js';
export type * from '../../autotag/types.js';
export type * from '../../changes/types.js';
export type { Config, ConfigSection, ConfigValue } from '../../config/types.js';
export type * from '../../importer/types.js';
export type { ComputedField, NamedQuery, QueryPrefix, TemplateFunction } from '../../library/extensions.js';
export type { FieldType, FieldValue, ModelKind, Values } from '../../library/fields.js';
export type { Album, Item, LibraryView, Records, RowChange } from '../../library/types.js';
export type { Regex } from '../../regex/types.js';
export type { Picture, TagMapping, Tags } from '../../tags/types.js';
export type { PluginEvents } from './events.js';
export type { Panel, PanelBlock, PanelView } from './panel.js';

export type PluginCategory = 'paths' | 'queries' | 'metadata' | 'tags' | 'import' | 'library' | 'other';

export interface PluginManifest {
  /** As in the config's `plugins`, and the name of its section there: lower-case letters, digits, `_` and `-`. */
  name: string;
  version: string;
  authors: readonly string[];
  /** One sentence. */
  description: string;
  category: PluginCategory;
  /** Where it runs. Everywhere unless given. */
  hosts?: readonly Host['name'][];
  /** Plugins that must stand before it in the config. */
  requires?: readonly string[];
}

/** The exports of a plugin's module. `setup` runs again, with a new context, whenever the config changes. */
export interface Plugin {
  manifest: PluginManifest;
  setup(context: PluginContext): void | Promise<void>;
}

/** One step in what a field shows. It is handed the values so far, one an id, and gives the next. */
export type FieldRewrite = (values: readonly FieldValue[], ids: ArrayLike<number>) => FieldValue[];

/** To be called during `setup`. All that a plugin added is withdrawn with it. */
export interface ExtensionPoints extends AppPoints {
  templateFunction(name: string, definition: TemplateFunction): void;
  /** A plain function is called for one row at a time. */
  field<Kind extends ModelKind>(
    kind: Kind,
    name: string,
    definition: ComputedField | ((model: ModelOf[Kind]) => FieldValue | undefined),
  ): void;
  /** Unlike with `field`, several plugins may rewrite one field. They act in the config's order. */
  rewrite(kind: ModelKind, field: string, rewrite: FieldRewrite): void;
  type(kind: ModelKind, field: string, type: FieldType): void;
  queryPrefix(prefix: string, definition: QueryPrefix): void;
  namedQuery(kind: ModelKind, name: string, definition: NamedQuery): void;
  tagMapping(mapping: TagMapping): void;
  command(command: Command): void;
  importStage(stage: ImportStage): void;
  importChoice(choice: PromptChoice): void;
  metadataSource(source: MetadataSource): void;
  distanceTerm(term: DistanceTerm): void;
  coverProvider(provider: CoverProvider): void;
  /** Runs when the plugin is withdrawn: the place to stop its timers. */
  cleanup(cleanup: () => void | Promise<void>): void;
}

/** The library, to be read. It is changed through plans. */
export type PluginLibrary = LibraryView &
  Pick<
    LibraryCore,
    'count' | 'editing' | 'editingAlbum' | 'fieldNames' | 'parse' | 'paths' | 'queries' | 'revision' | 'typeOf'
  > & { readonly templates: Omit<LibraryCore['templates'], 'splitPath'> };

/** A Python module. Its functions take and give text. One that runs for seconds without calling `alive()` is stopped. */
export interface PythonModule {
  call(name: string, argument: string): string;
}

export interface PythonRequest {
  /** The module's source. It can call `alive()` and each of `functions`. */
  source: string;
  functions?: Readonly<Record<string, (argument: string) => string>>;
  /** The user's own code that the module will run. They are shown it, and must agree. */
  userCode: string;
}

export interface PluginContext extends AlbumsMembers, CoversMembers, FindingsMembers, HttpMembers, JobsMembers {
  readonly host: Host['name'];
  /** The whole config. Other plugins' sections, and its own unchecked, are in `sections`. */
  readonly config: Config;
  /**
   * Its own section over `defaults`. A value must be of its default's kind, unless that is `null`; a list may be given
   * as words. `secrets` are hidden wherever the config is shown.
   */
  options<Options extends object>(defaults: Options, secrets?: readonly (keyof Options & string)[]): Options;
  /** JSON values of its own, saved with the library. */
  readonly settings: Records<unknown>;
  readonly log: Readonly<Record<LogLevel, (message: string) => void>>;

  readonly add: ExtensionPoints;
  on<Name extends keyof PluginEvents>(
    name: Name,
    listener: (...event: Parameters<PluginEvents[Name]>) => Answer<ReturnType<PluginEvents[Name]>>,
  ): void;
  readonly emit: Emitter<PluginEvents>['emit'];

  readonly library: PluginLibrary;
  /** Makes and applies plans, which the user can undo. */
  readonly changes: Changes;
  /** The music folder. */
  readonly files: Pick<FileSystem, 'list' | 'stat' | 'open'>;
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
