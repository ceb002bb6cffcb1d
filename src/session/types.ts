import type { CommandContext } from '../commands/types.js';
import type { Config } from '../config/types.js';

/** One open library with its folder, plugins and journal. */
export interface Session extends CommandContext {
  /** Takes up another config, and loads and withdraws plugins to match. */
  configure(config: Config): Promise<void>;
  close(): Promise<void>;
}
