import { messageOf } from '../../util/errors.js';
import type { CommandContext } from '../types.js';
import { BUILT_IN } from '../built-in.js';
import { applyPlan } from '../shared/plans.js';
import { queryOf } from '../shared/selection.js';
import type { Command, CommandCall, Shell, ShellCommand } from '../types.js';
import { parseArguments, UsageError } from './arguments.js';
import { ShellConsole } from './console.js';
import { commandHelp, optionsOf } from './help-text.js';
import { findCommand, requireCommand } from './lookup.js';

export const EXIT = { ok: 0, failed: 1, usage: 2, stopped: 130 } as const;

/** Runs one command line, such as `['ls', '-a']`, and gives its exit status. Failures are printed, never thrown. */
export async function runCommand([name = 'help', ...words]: readonly string[], shell: Shell): Promise<number> {
  const console = new ShellConsole(shell);
  let session: CommandContext | undefined;
  try {
    const own: (Command | ShellCommand)[] = [...BUILT_IN, ...(shell.commands ?? [])];
    let command = findCommand(own, name);
    if (!command) {
      session = await shell.open('library');
      command = requireCommand([...own, ...session.plugins.commands], name);
    }
    const { options, args } = parseArguments(words, optionsOf(command));
    if (options.flag('help')) console.print(commandHelp(command, shell.prefix).join('\n'));
    else if ('runInShell' in command) await command.runInShell({ shell, console, options, args });
    else {
      session ??= await shell.open('library');
      const call = { session, console, options, args, signal: shell.signal, resolvePath: shell.resolvePath };
      const apply: CommandCall['apply'] = (plan, { batch } = {}) => applyPlan(call, plan, batch);
      await command.run({ ...call, apply, query: await queryOf(call, args) });
    }
  } catch (error) {
    if (!shell.signal.aborted) return report(error, console, session);
  } finally {
    await session?.plugins.emit('cli_exit', {});
  }
  return shell.signal.aborted ? EXIT.stopped : console.failed ? EXIT.failed : EXIT.ok;
}

export function report(error: unknown, console: ShellConsole, session?: CommandContext): number {
  console.fail(messageOf(error));
  if (error instanceof Error && error.stack && (session?.config.verbose ?? 0) > 1) console.note(error.stack);
  return error instanceof UsageError ? EXIT.usage : EXIT.failed;
}
