import type { Text } from '../i18n/message.js';
import type { Compute } from './compute.js';
import type { FileSystem } from './file-system.js';
import type { Http } from './http.js';
import type { Store } from './store.js';

export type LogLevel = 'error' | 'warning' | 'info' | 'debug';

/** All that the core is handed by the place where it runs. */
export interface Host extends Http {
  readonly name: 'browser' | 'node';
  /** The music folder. */
  readonly files: FileSystem;
  readonly store: Store;
  /** Without one, computing runs on the calling thread. */
  readonly compute?: Compute;
  log(level: LogLevel, source: string, message: Text): void;
  /** Whether the user agrees to run this outside code: a plugin's source, or a config's Python. */
  mayRun(code: { kind: 'plugin' | 'python'; name: string; source: string }): Promise<boolean>;
  /** The folder of Pyodide's files. Node finds its own. */
  readonly pythonUrl?: string;
  /** @internal The folder of FFmpeg's files. Node finds its own. */
  readonly ffmpegUrl?: string;
  /** The URL to import an outside plugin from, by name, under Node. */
  findPlugin?(name: string, config: { readonly pluginpath: readonly string[] }): Promise<string | undefined>;
}
