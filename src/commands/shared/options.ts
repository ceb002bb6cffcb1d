import type { CommandCall, CommandOption } from '../types.js';

export const ALBUM: CommandOption = { name: 'album', short: 'a', help: 'match albums instead of tracks' };
export const FORMAT: CommandOption = {
  name: 'format',
  short: 'f',
  value: 'TEMPLATE',
  help: 'print with this template',
};
export const PRETEND: CommandOption = {
  name: 'pretend',
  short: 'p',
  help: 'show what would change, and change nothing',
};

export const MOVE_OR_NOT: readonly CommandOption[] = [
  { name: 'move', short: 'm', help: 'move the files to their new destinations' },
  { name: 'nomove', short: 'M', negates: 'move', help: 'leave the files where they are' },
];

/** As in beets, a library whose imports place files also keeps them in place. */
export const shouldMove = ({ options, session: { config } }: CommandCall): boolean =>
  options.flag('move') ?? (config.import.move || config.import.copy);
