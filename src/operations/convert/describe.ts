import { quoteWord } from '../../syntax/shell-words.js';
import { join } from '../../util/path.js';
import { streamOf, type Converter } from './converter.js';
import { fillWords } from './encoder.js';
import type { Conversion } from './types.js';

const PROGRAMS = { copy: ['cp'], link: ['ln', '-s'], hardlink: ['ln'] };

/** What `--pretend` prints: the commands that would do the same. */
export function commandsFor({ context, encoder, settings }: Converter, conversion: Conversion): string[] {
  const { action, id, from, path, keptAt } = conversion;
  const full = (one: string): string => join(context.config.directory, one);
  const item = context.library.item(id);
  if (!item || action === 'skip') return [];
  if (action === 'cover') return [`# the cover goes to ${quoteWord(full(path))}`];
  const source = full(keptAt ?? from);
  const words =
    action === 'convert'
      ? fillWords(encoder.words(streamOf(item), settings.keep_new || !settings.write_metadata), {
          source,
          dest: full(path),
        })
      : [...PROGRAMS[action], source, full(path)];
  return [...(keptAt ? [['mv', full(from), source]] : []), words].map((line) => line.map(quoteWord).join(' '));
}
