import { sameName } from '../../../filenames/name-key.js';
import { couldBeMeant, numberInPlaceholder } from '../../../filenames/placeholders.js';
import { isSure, REASONS } from '../../../filenames/reasons.js';
import { msg, sentences, type Message } from '../../../i18n/message.js';
import type { FieldValue } from '../../../library/fields.js';
import { gapsOf } from '../naming/album-gaps.js';
import { readingsOf } from '../naming/readings.js';
import { ROWS_A_TURN } from '../naming/real-tags.js';
import { titleForFileName } from '../naming/title-for-file-name.js';
import type { Kind } from '../types.js';

const FIELDS = ['title', 'artist', 'album', 'albumartist'] as const;
const PLACEHOLDER = msg('placeholder', 'The tag is a placeholder.');
const MAYBE = msg('placeholder-maybe', 'The tag may be a placeholder.');
const FILE_NAME = msg('title-is-file-name', 'The title is just the file’s name.');
const IN_TITLE = msg('number-in-title', 'The title has the track’s number.');

export default {
  name: 'placeholders',
  title: msg('tidy-placeholders', 'Placeholders'),
  description: msg('tidy-placeholders-about', 'Real values for tags such as “Track 01” and “Unknown Artist”.'),
  async find(search) {
    const { tracks, propose, checkpoint } = search;
    const { real, guesses } = await readingsOf(search);
    const reasons = new Map([PLACEHOLDER, MAYBE].map((first) => [first, new Map<Message, Message>()]));
    /** The album's other tracks come first, as they have the spelling that a path may have lost. */
    const settled = {
      title: new Set<number>(),
      artist: new Set<number>(),
      album: new Set<number>(),
      albumartist: new Set<number>(),
    };

    function replace(
      row: number,
      field: (typeof FIELDS)[number],
      value: FieldValue,
      why: Message,
      sure: boolean,
    ): void {
      const tag = tracks.text(field)[row]!;
      if (!tag || real[field][row] || settled[field].has(row)) return;
      // A file that is called after the placeholder has nothing better: `N_A` for `N/A`.
      if (sameName(tag, String(value))) return;
      // One `Unknown` among an album's real titles is a title.
      const isMeant = field === 'title' && couldBeMeant(tag) && !isOneOfMany(row);
      const known = reasons.get(isMeant ? MAYBE : PLACEHOLDER)!;
      if (!known.has(why)) known.set(why, sentences(isMeant ? MAYBE : PLACEHOLDER, why));
      propose(row, field, value, known.get(why)!, sure && !isMeant);
      if (sure) settled[field].add(row);
    }
    function isOneOfMany(row: number): boolean {
      const album = tracks.albums().get(tracks.number('album_id')[row]!) ?? [];
      return album.length > 1 && album.every((other) => !real.title[other]);
    }

    for (const { row, field, value, reason, sure } of await gapsOf(search)) {
      const text = FIELDS.find((name) => name === field);
      if (text) replace(row, text, value, reason, sure);
    }
    const [titles, numbers] = [tracks.text('title'), tracks.number('track')];
    for (let row = 0; row < tracks.count; row++) {
      if (row % ROWS_A_TURN === 0) await checkpoint();
      const found = guesses[row];
      if (!found) continue;
      const { title, artist, album } = found;
      if (artist) replace(row, 'artist', artist.value, REASONS[artist.reason], isSure(artist));
      if (album) replace(row, 'album', album.value, REASONS[album.reason], isSure(album));
      if (found.albumartist)
        replace(
          row,
          'albumartist',
          found.albumartist.value,
          REASONS[found.albumartist.reason],
          isSure(found.albumartist),
        );
      if (real.named.has(row)) {
        const better = titleForFileName(tracks.paths[row]!, found, real.artist[row]!);
        if (better) propose(row, 'title', better.value, FILE_NAME, better.sure);
      } else if (titles[row] && !real.title[row]) {
        if (title && title.reason !== 'machine')
          replace(row, 'title', title.value, REASONS[title.reason], isSure(title));
        const number = numbers[row] || found.track ? 0 : numberInPlaceholder(titles[row]!);
        if (number) propose(row, 'track', number, IN_TITLE, true);
      }
    }
  },
} satisfies Kind;
