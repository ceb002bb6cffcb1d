import { msg, sentences } from '../../i18n/message.js';
import { isReserved, namesOf, withoutNames } from '../../plugins/runtime/precedence.js';
import { suggestion } from '../../util/nearest.js';
import { UsageError } from './arguments.js';
import type { Described } from './help-text.js';

/** Chard's own commands and the plugins', each under the names that it answers to. Help, completion and dispatch share it. */
export function allCommands<Own extends Described, Added extends Described>(
  own: readonly Own[],
  added: readonly Added[],
): (Own | Added)[] {
  const reserved = new Set(own.flatMap(namesOf).filter(isReserved));
  const winners = withoutNames(added, (name) => reserved.has(name));
  const won = new Set(winners.flatMap(namesOf));
  return [...withoutNames(own, (name) => won.has(name)), ...winners];
}

export const findCommand = <Found extends Described>(commands: readonly Found[], typed: string): Found | undefined =>
  commands.find(({ name }) => name === typed) ?? commands.find(({ aliases }) => aliases?.includes(typed));

export function requireCommand<Found extends Described>(commands: readonly Found[], typed: string): Found {
  const found = findCommand(commands, typed);
  if (found) return found;
  throw new UsageError(
    sentences(
      msg('unknown-command', "unknown command ''{typed}''.", { typed }),
      suggestion(typed, commands.flatMap(namesOf)) ?? msg('see-help', '"help" lists the commands.'),
    ),
  );
}
