import type { Outcome, Plan } from '../../changes/types.js';
import type { ColorName } from '../../config/types.js';
import type { Text } from '../../i18n/message.js';
import type { Watch } from '../../util/progress.js';

export interface CommandOption {
  /** The long form without its dashes, and the name that it is asked for by. */
  name: string;
  short?: string;
  /** What its value is called in the help, such as `FORMAT`. Without it the option is a switch. */
  value?: string;
  /** Turns that switch off: `nowrite` negates `write`. */
  negates?: string;
  help: string;
}

export interface GivenOptions {
  /** `undefined` when neither the switch nor its negation was given, so that `??` falls back on the config. */
  flag(name: string): boolean | undefined;
  /** The last one given. */
  value(name: string): string | undefined;
  values(name: string): string[];
}

export interface Choice {
  /** The letter that picks it. */
  key: string;
  label: string;
}

export interface CommandConsole {
  /** A line of the result: standard output. */
  print(line?: string): void;
  /** A line about the work: standard error. */
  note(line: string): void;
  /** Reports a failure and goes on. The command then ends with a non-zero status. */
  fail(message: string): void;
  /** `text` in one of `ui.colors`, or as it is where colour is off. */
  paint(color: ColorName, text: string): string;
  readonly width: number;
  /** These three throw when input has ended. */
  ask(prompt: string): Promise<string>;
  /** Enter alone means `fallback`. Without one, the user must answer. */
  confirm(question: string, fallback?: boolean): Promise<boolean>;
  /** Gives the chosen key, or with `numbers` a number from 1 to that. */
  choose(
    question: string,
    choices: readonly Choice[],
    options?: { fallback?: string | number; numbers?: number },
  ): Promise<string | number>;
  /** Shows progress while `work` runs. The watch's signal is the user's Ctrl+C. */
  progress<Result>(label: Text, work: (watch: Watch) => Promise<Result>): Promise<Result>;
  bell(): void;
}

export interface CommandCall {
  readonly console: CommandConsole;
  readonly options: GivenOptions;
  /** The words that are not options. */
  readonly args: readonly string[];
  /** `args` as one query, quoted where needed. */
  readonly query: string;
  readonly signal: AbortSignal;
  /** Applies a plan with progress. Prints its notes, and reports each step that failed or was held back. */
  apply(plan: Plan, options?: { batch?: number }): Promise<Outcome>;
  /** A path as the user typed it, as `files` takes it. */
  resolvePath(path: string): string;
}

/** Runs in the app's console and as `chard NAME`. To fail, throw. */
export interface Command {
  name: string;
  aliases?: readonly string[];
  /** One line. */
  help: string;
  /** What follows the options, such as `[QUERY]`. */
  usage?: string;
  options?: readonly CommandOption[];
  run(call: CommandCall): void | Promise<void>;
}
