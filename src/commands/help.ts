import { commandHelp, overview, type Described } from './shell/help-text.js';
import { allCommands, requireCommand } from './shell/lookup.js';
import type { ShellCommand } from './types.js';

export const createHelpCommand = (builtIn: () => readonly Described[]): ShellCommand => ({
  name: 'help',
  aliases: ['?'],
  help: 'list the commands, or explain one',
  usage: '[COMMAND]',
  async runInShell({ shell, console, args: [name] }) {
    const { plugins } = await shell.open('settings');
    const commands = allCommands([...builtIn(), ...(shell.commands ?? [])], plugins.commands);
    const lines = name
      ? commandHelp(requireCommand(commands, name), shell.prefix)
      : overview(commands, shell.prefix, shell.options);
    console.print(lines.join('\n'));
  },
});
