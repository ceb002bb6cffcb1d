import type { Changes } from '../changes/types.js';
import type { Config, ConfigWarning } from '../config/types.js';
import type { LibraryCore } from '../library/library-core.js';
import type { FileSystem } from '../platform/file-system.js';
import type { Store } from '../platform/store.js';
import type { PluginRegistry } from '../plugins/registry.js';

export type LogLevel = 'error' | 'warning' | 'info' | 'debug';

/** All that the core is handed by the place where it runs. */
export interface Host {
  readonly name: 'browser' | 'node';
  /** The music folder. */
  readonly files: FileSystem;
  readonly store: Store;
  /** The only way out to the network. The app asks the user before the first request. */
  fetch(url: string, init?: RequestInit): Promise<Response>;
  log(level: LogLevel, source: string, message: string): void;
  /** Whether the user agrees to run this outside code: a plugin's source, or a config's Python. */
  mayRun(code: { kind: 'plugin' | 'python'; name: string; source: string }): Promise<boolean>;
  /** The folder of Pyodide's files. Node finds its own. */
  readonly pythonUrl?: string;
  /** The URL to import an outside plugin from, by name: `pluginpath` under Node. */
  findPlugin?(name: string, config: Config): Promise<string | undefined>;
}

/** One open library with its folder, plugins and journal. */
export interface Session {
  readonly host: Host;
  readonly config: Config;
  /** From the config and from loading its plugins. */
  readonly warnings: readonly ConfigWarning[];
  readonly library: LibraryCore;
  readonly plugins: PluginRegistry;
  readonly changes: Changes;
  /** Takes up another config, and loads and withdraws plugins to match. */
  configure(config: Config): Promise<void>;
  close(): Promise<void>;
}
