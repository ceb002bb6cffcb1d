import { PRETEND } from './shared/options.js';
import type { Command } from './types.js';

export const tidyCommand: Command = {
  name: 'tidy',
  help: 'propose tags from names, mend garbled text and spellings, and find duplicates',
  usage: '[QUERY]',
  options: [
    PRETEND,
    { name: 'yes', short: 'y', help: 'apply the sure proposals, and do not ask' },
    { name: 'all', help: 'with -y, apply the unsure changes of tags too, but remove no file' },
    { name: 'only', value: 'KIND', help: 'look for this kind alone, such as names or duplicates; may be repeated' },
    {
      name: 'pattern',
      value: 'PATTERN',
      help: "read the paths by a pattern, such as '$artist/$album/$track - $title'",
    },
    { name: 'code-page', value: 'NAME', help: 'read garbled text in this code page, such as windows-1251' },
    { name: 'rejected', help: 'list the proposals that were rejected' },
    { name: 'bring-back', help: 'have the rejected proposals proposed again' },
    { name: 'write', short: 'w', help: "write the changes to the files' tags" },
    { name: 'nowrite', short: 'W', negates: 'write', help: 'change the library alone' },
  ],
  run: async (call) => (await import('./tidy/run.js')).runTidy(call),
};
