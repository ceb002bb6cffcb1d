import { dumpConfig } from '../config/dump.js';
import { redactConfig } from '../config/redact.js';
import type { ShellCommand } from './types.js';

export const configCommand: ShellCommand = {
  name: 'config',
  help: 'show or edit the config',
  options: [
    { name: 'paths', short: 'p', help: 'list the files that it is read from' },
    { name: 'edit', short: 'e', help: 'open it in an editor' },
    { name: 'defaults', short: 'd', help: 'show the defaults too' },
    { name: 'clear', short: 'c', help: 'show secrets' },
  ],
  async runInShell({ shell, console, options }) {
    if (options.flag('edit')) return shell.config.edit();
    if (options.flag('paths')) return shell.config.paths().forEach((path) => console.print(path));
    const { config, plugins } = await shell.open('settings');
    const text = options.flag('defaults') ? dumpConfig(config) : shell.config.text();
    console.print(
      (options.flag('clear') ? text : redactConfig(text, plugins.secrets)).trimEnd() || 'Empty configuration',
    );
  },
};
