import { version } from '../../package.json';
import type { ShellCommand } from './types.js';

export const versionCommand: ShellCommand = {
  name: 'version',
  help: 'show the version, and the plugins that are on',
  async runInShell({ shell, console }) {
    console.print(`chard version ${version}`);
    const { statuses } = (await shell.open('settings')).plugins;
    const names = statuses.filter(({ state }) => state === 'active').map(({ name }) => name);
    console.print(names.length > 0 ? `plugins: ${names.sort().join(', ')}` : 'no plugins loaded');
  },
};
