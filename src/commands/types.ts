import type { ConfigWarning, UiConfig } from '../config/types.js';
import type { Text } from '../i18n/message.js';
import type { OperationContext } from '../operations/context.js';
import type { Command as PluginCommand, CommandCall as PluginCall, CommandOption } from '../plugins/api/command.js';
import type { PluginRegistry } from '../plugins/runtime/registry.js';
import type { Watch } from '../util/progress.js';
import type { BackupAccess } from './backup-access.js';

export type { Choice, CommandConsole, CommandOption, GivenOptions } from '../plugins/api/command.js';

/** What the commands need of a session. */
export interface CommandContext extends OperationContext {
  readonly plugins: PluginRegistry;
  /** From the config and from loading its plugins. */
  readonly warnings: readonly ConfigWarning[];
}

/** Chard's own commands are handed the session too. */
export interface CommandCall extends PluginCall {
  readonly session: CommandContext;
}

export interface Command extends Omit<PluginCommand, 'run'> {
  run(call: CommandCall): void | Promise<void>;
}

/** Where a host lets commands talk. Text carries ANSI colours only when `color` is set. */
export interface Terminal {
  write(stream: 'out' | 'error', text: string): void;
  /** `undefined` when input has ended. */
  readLine(prompt: string): Promise<string | undefined>;
  /** One passing line, replaced by the next. `''` clears it. */
  status(text: string): void;
  readonly color: boolean;
  readonly width?: number;
}

/** The config as the user wrote it. */
export interface ConfigAccess {
  /** The one that `edit` opens comes first. */
  paths(): string[];
  /** What all its files say together, as YAML. */
  text(): string;
  edit(): void | Promise<void>;
}

/** What a host gives the commands. */
export interface Shell {
  readonly terminal: Terminal;
  readonly signal: AbortSignal;
  /** Known before the library is opened. */
  readonly ui: UiConfig;
  readonly config: ConfigAccess;
  /** How the user starts a command line, for help: `chard `, or nothing. */
  readonly prefix: string;
  /**
   * Called at most once for each need, the settings first. A command that only looks at settings and plugins does not
   * need the library.
   */
  open(needs: 'library' | 'settings'): Promise<CommandContext>;
  resolvePath(path: string): string;
  /** Long work passes through here, for a host that keeps track of it. */
  job?<Result>(label: Text, work: (watch: Watch) => Promise<Result>): Promise<Result>;
  /** Resolves once no job runs. A host that exits after the command gives it. */
  idle?(): Promise<void>;
  /** Without it, `backup` and `restore` point to Settings. */
  readonly backups?: BackupAccess;
  /** The host's own commands, and the options that it takes before a command's name. */
  readonly commands?: readonly ShellCommand[];
  readonly options?: readonly CommandOption[];
}

/** A command that opens a session itself, if it needs one. */
export interface ShellCommand extends Omit<Command, 'run'> {
  runInShell(call: Pick<CommandCall, 'console' | 'options' | 'args'> & { shell: Shell }): void | Promise<void>;
}
