// Whose command answers to a name. A user's plugin must keep working when a later Chard takes the name of its command.
import type { ConfigWarning } from '../../config/types.js';
import { msg, type Message } from '../../i18n/message.js';
import { about, ChardError } from '../../util/errors.js';
import type { Command } from '../api/command.js';

export type CommandNames = Pick<Command, 'name' | 'aliases'>;

/** As much of a plugin's contributions as this takes. */
interface Contender {
  readonly plugin: string;
  readonly isBuiltIn: boolean;
  readonly claims: readonly { point: string; name: string; guarded: unknown }[];
}

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** The first release's commands and aliases, which alone do not give way. Never add to these. */
const FIRST_RELEASE = {
  /** A plugin that takes one is not loaded. */
  core: words(`config export fields finish help ? history import imp im list ls modify mod move mv redo remove rm stats
    trash undo update upd up version write`),
  /** A host that has one answers with its own. */
  hosts: words('serve'),
  /** Of two plugins that take one, the later is not loaded. */
  plugins: words(`bareasc clearart duplicates dup embedart extractart fetchart ftintitle info mbsync missing miss scrub
    splupdate zero`),
};

/** Whether Chard's own command of this name answers, whatever plugins there are. */
export const isReserved = (name: string): boolean => FIRST_RELEASE.core.has(name) || FIRST_RELEASE.hosts.has(name);

/** Whether this plugin's command yields the name to a user's plugin. */
export const givesWay = ({ isBuiltIn }: Contender, name: string): boolean =>
  isBuiltIn && !FIRST_RELEASE.plugins.has(name);

export const namesOf = ({ name, aliases = [] }: CommandNames): string[] => [name, ...aliases];

/** The commands without the names that they have lost. An alias stands in for a lost name, while one is left. */
export function withoutNames<Named extends CommandNames>(
  commands: readonly Named[],
  isLost: (name: string) => boolean,
): Named[] {
  return commands.flatMap((command) => {
    if (!namesOf(command).some(isLost)) return command;
    const [name, ...aliases] = namesOf(command).filter((name) => !isLost(name));
    return name === undefined ? [] : { ...command, name, aliases };
  });
}

const commandClaims = ({ claims }: Contender): Contender['claims'] => claims.filter(({ point }) => point === 'command');
const claimedNames = (plugins: readonly Contender[]): string[] =>
  plugins.flatMap(commandClaims).map(({ name }) => name);

export function checkCommands(added: Contender): void {
  const name = claimedNames([added]).find((name) => FIRST_RELEASE.core.has(name));
  if (name) throw new ChardError(msg('reserved-command', 'Chard has a command "{name}" of its own', { name }));
}

/** No two of them share a name. */
export function pluginCommands(active: readonly Contender[]): Command[] {
  const taken = new Set<string>();
  return active
    .toSorted((a, b) => Number(a.isBuiltIn) - Number(b.isBuiltIn))
    .flatMap((plugin) => {
      // A command is claimed under each of its aliases too.
      const commands = [...new Set(commandClaims(plugin).map(({ guarded }) => guarded as Command))];
      const kept = withoutNames(commands, (name) => taken.has(name));
      for (const name of kept.flatMap(namesOf)) taken.add(name);
      return kept;
    });
}

const commandReplaced = (name: string): Message =>
  msg('command-replaced', `its command "{name}" is used in place of Chard's own`, { name });

/** A warning for each name that a user's plugin has won. */
export async function replacedCommands(
  active: readonly Contender[],
  builtInCommands: () => Promise<readonly CommandNames[]>,
): Promise<ConfigWarning[]> {
  const own = active.filter(({ isBuiltIn }) => !isBuiltIn);
  if (claimedNames(own).length === 0) return [];
  const yielding = new Set([
    ...(await builtInCommands()).flatMap(namesOf).filter((name) => !isReserved(name)),
    ...active.flatMap((plugin) => claimedNames([plugin]).filter((name) => givesWay(plugin, name))),
  ]);
  return own.flatMap((contender) =>
    claimedNames([contender])
      .filter((name) => yielding.has(name))
      .map((name) => ({ key: contender.plugin, ...about(contender.plugin, commandReplaced(name)) })),
  );
}
