import type { LibrarySummary } from '../operations/transfer/restore.js';
import { quoteWord } from '../syntax/shell-words.js';
import { counted } from '../util/amounts.js';
import { basename } from '../util/path.js';
import type { PendingRestore } from './backup-access.js';
import { backupFileOf } from './shared/backup-file.js';
import type { ShellCommand } from './types.js';

const PLUGIN_STATES = {
  on: 'Your config names it, so its code will run.',
  off: 'It stays off until you name it under "plugins" in your config.',
  'left-out': 'It is left out, since it would run in place of your plugin of that name.',
};

export const restoreCommand: ShellCommand = {
  name: 'restore',
  help: 'replace the library and its history with those of a backup',
  usage: 'FILE',
  options: [{ name: 'yes', short: 'y', help: 'do not ask first' }],
  async runInShell({ shell, console, options, args }) {
    const { backups, path } = backupFileOf(shell, args);
    const pending = await backups.prepareRestore(path);
    for (const line of preview(pending)) console.note(line);
    if (!options.flag('yes') && !(await console.confirm('Restore this backup?', false))) return;
    const { replaced, settings } = await pending.apply();
    console.print(`Restored ${counted(pending.incoming.tracks, 'track')}.`);
    if (replaced && !pending.present) {
      console.note(`What was left of an earlier library is kept in ${replaced}.`);
    } else if (replaced && pending.present && 'damage' in pending.present) {
      console.note(`The files of the library that could not be opened are kept in ${replaced}.`);
    } else if (replaced) {
      console.note(`The replaced library is kept. To go back: ${shell.prefix}restore ${quoteWord(replaced)}`);
    }
    if (settings) console.note(`The backup's settings are not in use. To copy from them, see ${settings}.`);
    console.note(`If files have changed or moved since the backup, "${shell.prefix}scan" catches up.`);
  },
};

const contents = ({ tracks, albums, batches }: LibrarySummary): string =>
  `${counted(tracks, 'track')}, ${counted(albums, 'album')} and ${counted(batches, 'change')} in its history`;

function* preview({ folder, time, incoming, target, present, plugins }: PendingRestore): Generator<string> {
  yield `This backup of "${folder}" was made on ${new Date(time).toLocaleString('sv')}. It has ${contents(incoming)}.`;
  if (folder !== basename(target.directory)) yield `Its tracks will be looked for in ${target.directory}.`;
  for (const { name, state } of plugins) yield `It has the plugin ${name}. ${PLUGIN_STATES[state]}`;
  if (!present) yield `There is no library at ${target.library} yet.`;
  else if ('damage' in present)
    yield `It replaces ${target.library}, which cannot be opened. ${present.damage.message}`;
  else yield `It replaces ${target.library}, which has ${contents(present)}. A copy of that is kept.`;
  yield 'Your music files and your config stay as they are.';
}
