import { msg } from '../i18n/message.js';
import { counted, humanBytes } from '../util/amounts.js';
import type { Command } from './types.js';

export const trashCommand: Command = {
  name: 'trash',
  help: 'list the deleted files that wait in the trash, or empty it',
  options: [
    { name: 'empty', help: 'delete them for good' },
    { name: 'force', short: 'f', help: 'do not ask first' },
  ],
  async run({ session: { changes }, console, options }) {
    const files = await changes.trash();
    if (files.length === 0) return console.note('The trash is empty.');
    const amount = `${counted(files.length, 'file')} (${humanBytes(files.reduce((sum, { size }) => sum + size, 0))})`;
    if (!options.flag('empty')) {
      for (const { original } of files) console.print(original);
      return console.note(`The trash holds ${amount}.`);
    }
    if (!options.flag('force') && !(await console.confirm(`Delete ${amount} for good, with no undo?`, false))) return;
    const problems = await console.progress(msg('emptying-trash', 'Emptying the trash'), (watch) =>
      changes.emptyTrash(watch),
    );
    for (const { message } of problems) console.fail(message);
  },
};
