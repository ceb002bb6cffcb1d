import type { Plan, Problem } from '../../changes/types.js';
import type { ImportTask } from '../../importer/types.js';
import type { Item } from '../../library/types.js';
import type { DevicePreview } from '../../operations/convert/device/preview.js';
import type { DeviceOutcome } from '../../operations/convert/device/sync.js';
import type { ConvertSettings } from '../../operations/convert/settings.js';
import type { ConvertOptions, ConvertOutcome } from '../../operations/convert/types.js';
import type { Watch } from '../../util/progress.js';

/** @internal */
export type { ConvertOutcome, ConvertSettings, DevicePreview };

/** @internal Tracks, and the folder for them as `folderAt` gives it. */
export interface ConvertOrder {
  ids: ArrayLike<number>;
  settings: ConvertSettings;
  folder: string;
}

/** @internal The operations behind the convert plugin. */
export interface Converting {
  /** Throws for an unknown format, or a command that is none. */
  check(settings: ConvertSettings): void;
  folderAt(path: string, resolvePath?: (path: string) => string): string;
  pretend(order: ConvertOrder): Promise<{ commands: string[]; problems: Problem[] }>;
  convert(order: ConvertOrder, options: Omit<ConvertOptions, 'owner'>): Promise<ConvertOutcome>;
  planDevice(
    order: ConvertOrder,
    watch: Watch,
  ): Promise<DevicePreview & { run(signal: AbortSignal): Promise<DeviceOutcome> }>;
  tracksOfPlaylist(path: string): Promise<{ ids: number[]; unknown: string[] }>;
  /** For a stage: has the import convert the task's new files as it brings them in. */
  convertIncoming(task: ImportTask, settings: ConvertSettings): void;
  /** Gives tracks that were so converted the bitrate and the like of their files. */
  planStreams(items: readonly Item[]): Promise<Plan>;
}

/** @internal */
export interface PluginConvert {
  readonly defaults: ConvertSettings;
  load(): Promise<Converting>;
}
