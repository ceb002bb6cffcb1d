import type { ConfigWarning } from '../../config/types.js';
import type { Text } from '../../i18n/message.js';
import type { Progress, Watch } from '../../util/progress.js';
import type { Session } from '../../session/types.js';
import type { LogLevel } from '../../platform/host.js';

/** A music folder that the user has opened. Each has a library and a config of its own. */
export interface Folder {
  id: string;
  name: string;
  /** A `listed` folder came through `<input webkitdirectory>`: it has no handle, and cannot be written. */
  kind: 'disk' | 'sample' | 'listed';
  handle?: FileSystemDirectoryHandle;
  opened: number;
}

export interface LogEntry {
  time: number;
  level: LogLevel;
  source: string;
  message: string;
}

/** What each file in services/ is handed. A service is made anew whenever a library is opened or replaced. */
export interface Workspace {
  readonly session: Session;
  readonly folder: Folder;
  /** This folder's config.yaml, as typed. */
  readonly configText: string;
  /** The text of each file that the config's `include` can find, by its name. */
  readonly includes: ReadonlyMap<string, string>;
  /** Aborted when `session` closes: the time for a service to stop what it started. */
  readonly closed: AbortSignal;
  /** The newest thousand, oldest first. */
  readonly log: readonly LogEntry[];
  /** Checks the text, takes it up and stores it. Throws, and keeps the old one, if it is no config. */
  setConfig(text: string, includes?: ReadonlyMap<string, string>): Promise<void>;
  /** Runs long work, one job at a time. The page shows its progress and a button that aborts `watch.signal`. */
  job<Result>(label: Text, work: (watch: Required<Watch>) => Promise<Result>): Promise<Result>;
  /** Makes the page load its data again. Changes to rows, a new config and the end of a job do so by themselves. */
  changed(): void;
  /** Tells the page's `onWorkerEvent(topic, ...)` listeners. */
  publish(topic: string, payload?: unknown): void;
  /** Swaps all that is stored for this folder and opens it again. If that cannot be opened, the old state returns. */
  replaceStore(entries: readonly (readonly [key: string, value: Uint8Array])[]): Promise<void>;
}

export interface Job extends Progress {
  label: string;
  stopping: boolean;
}

/** What the worker keeps the page told of. */
export interface WorkerState {
  /** `elsewhere`: another tab has the library. */
  status: 'closed' | 'opening' | 'open' | 'elsewhere';
  /** Grows each time a library is opened or replaced. */
  generation: number;
  revision: number;
  job: Job | undefined;
  saveFailure: string | undefined;
  warnings: readonly ConfigWarning[];
}

export type Consent = { kind: 'network'; host: string } | { kind: 'plugin' | 'python'; name: string; source: string };

/** The page, as the worker sees it. */
export interface Page {
  update(state: Partial<WorkerState>): void;
  publish(topic: string, payload: unknown): void;
  ask(consent: Consent): Promise<boolean>;
}

/** Where a folder's store holds the text of its config. */
export const CONFIG_KEY = 'config.yaml';
