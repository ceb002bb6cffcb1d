import { msg } from '../../i18n/message.js';
import { ChardError } from '../../util/errors.js';
import type { BackupAccess } from '../backup-access.js';
import { UsageError } from '../shell/arguments.js';
import type { Shell } from '../types.js';

/** The file that `backup` or `restore` was given, with the host's way to it. */
export function backupFileOf(
  shell: Shell,
  [file, ...more]: readonly string[],
): { backups: BackupAccess; path: string } {
  if (!shell.backups) {
    throw new ChardError(
      msg(
        'backups-in-settings',
        'In the app, backups are saved and restored in Settings, under Backup. They are the same files.',
      ),
    );
  }
  // A dash would be taken for a pipe by the user, and for a name by the host.
  if (!file || file === '-' || more.length > 0)
    throw new UsageError(msg('one-backup-file', 'Name one file, such as chard.zip.'));
  return { backups: shell.backups, path: shell.resolvePath(file) };
}
