import { msg } from '../i18n/message.js';
import { makeBackup } from '../operations/transfer/make-backup.js';
import { counted, humanBytes } from '../util/amounts.js';
import { basename } from '../util/path.js';
import { backupFileOf } from './shared/backup-file.js';
import type { ShellCommand } from './types.js';

export const backupCommand: ShellCommand = {
  name: 'backup',
  help: 'save the library, its history, plugins and settings as one file',
  usage: 'FILE',
  options: [{ name: 'force', short: 'f', help: 'replace an earlier backup of that name' }],
  async runInShell({ shell, console, options, args }) {
    const { backups, path } = backupFileOf(shell, args);
    const force = options.flag('force') ?? false;
    backups.checkDestination(path, force);
    const session = await shell.open('library');
    const backup = await console.progress(msg('making-backup', 'Making a backup'), () =>
      makeBackup(session, { folder: basename(session.config.directory), settings: shell.config.text() }),
    );
    shell.signal.throwIfAborted();
    backups.save(path, backup, force);
    console.print(`Backed up ${counted(session.library.count('item'), 'track')}.`);
    console.note(`${path} (${humanBytes(backup.length)}) has the library, its history and its settings, but no music.`);
    const outside = session.plugins.statuses.filter(({ origin }) => origin === 'pluginpath').map(({ name }) => name);
    if (outside.length > 0)
      console.note(`The plugins on pluginpath are your own files, and not in it: ${outside.join(', ')}.`);
  },
};
