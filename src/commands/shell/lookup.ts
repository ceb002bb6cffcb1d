import { didYouMean } from '../../util/nearest.js';
import { UsageError } from './arguments.js';
import type { Described } from './help-text.js';

export const findCommand = <Found extends Described>(commands: readonly Found[], typed: string): Found | undefined =>
  commands.find(({ name }) => name === typed) ?? commands.find(({ aliases }) => aliases?.includes(typed));

export function requireCommand<Found extends Described>(commands: readonly Found[], typed: string): Found {
  const found = findCommand(commands, typed);
  if (found) return found;
  const names = commands.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  throw new UsageError(`unknown command '${typed}'.${didYouMean(typed, names) || ' "help" lists the commands.'}`);
}
