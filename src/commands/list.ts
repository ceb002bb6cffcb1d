import { ALBUM, FORMAT } from './shared/options.js';
import { describe, select } from './shared/selection.js';
import type { Command } from './types.js';

export const listCommand: Command = {
  name: 'list',
  aliases: ['ls'],
  help: 'list the tracks or albums that match a query',
  usage: '[QUERY]',
  options: [ALBUM, { name: 'path', short: 'p', help: 'print paths' }, FORMAT],
  run(call) {
    const template = call.options.flag('path') ? '$path' : call.options.value('format');
    for (const line of describe(call, select(call), template)) call.console.print(line);
  },
};
