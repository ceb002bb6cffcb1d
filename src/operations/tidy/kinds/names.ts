import { couldBeMeant } from '../../../filenames/placeholders.js';
import { isSure, REASONS } from '../../../filenames/reasons.js';
import { NAME_FIELDS } from '../../../filenames/types.js';
import { msg } from '../../../i18n/message.js';
import { proposeByPattern } from '../naming/by-pattern.js';
import { readingsOf } from '../naming/readings.js';
import { ROWS_A_TURN } from '../naming/real-tags.js';
import { titleForFileName } from '../naming/title-for-file-name.js';
import type { Kind } from '../types.js';

const NAMELESS = msg('no-title-at-hand', 'Neither tags nor file names give the titles. Look them up, or edit them.');

export default {
  name: 'names',
  title: msg('tidy-names', 'Tags from names'),
  description: msg('tidy-names-about', 'Missing tags, read from the names of files and folders.'),
  async find(search) {
    if (search.pattern !== undefined) return proposeByPattern(search, search.pattern);
    const { tracks, propose, checkpoint } = search;
    const { real, guesses } = await readingsOf(search);
    const guessedDisc = tracks.stored('disc');
    for (const field of NAME_FIELDS) {
      const column =
        field === 'title' || field === 'artist' || field === 'album' ? tracks.text(field) : tracks.number(field);
      for (let row = 0; row < tracks.count; row++) {
        if (row % ROWS_A_TURN === 0) await checkpoint();
        const found = guesses[row];
        const guess = found?.[field];
        if (!guess || column[row]) continue;
        // For an album's track the scan has weighed its folder's name already, and `guesses` writes that down.
        if (field === 'disc' && guess.reason === 'folder' && real.album[row]) continue;
        if (field === 'disc' && guess.value === guessedDisc[row] && real.album[row]) continue;
        // The artist is not surely cut off a title that may stay whole.
        const isCutOff = field === 'artist' && guess.reason === 'file' && real.named.has(row);
        const isDoubted = isCutOff && !titleForFileName(tracks.paths[row]!, found, '')?.sure;
        propose(
          row,
          field,
          guess.value,
          isDoubted ? REASONS.parts : REASONS[guess.reason],
          isSure(guess) && !isDoubted,
        );
      }
    }
    const titles = tracks.text('title');
    const isNameless = (row: number): boolean =>
      !real.title[row] && !guesses[row]?.title && !real.named.has(row) && !couldBeMeant(titles[row]!);
    for (const rows of tracks.folders().values()) {
      // One `Track 10` among real titles may be meant.
      if (rows.every(isNameless)) search.remark({ items: rows.map((row) => tracks.ids[row]!), reason: NAMELESS });
    }
  },
} satisfies Kind;
