// SQLite's file is one buffer, which a browser caps at 2 GB, and a plan holds an object for each track.
import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';
import type { Sql } from './sqlite.js';

export const MAX_TRACKS = 2_000_000;
const MAX_LIBRARY_BYTES = 1_500_000_000;

/** Counting takes a walk over an index, which the highest id mostly spares. */
function exceeds(sql: Sql, newTracks: number): boolean {
  const number = (query: string): number => Number(sql.list(query)[0]);
  if (number('PRAGMA page_count') * number('PRAGMA page_size') > MAX_LIBRARY_BYTES) return true;
  const isOver = (what: string): boolean => number(`SELECT ${what} FROM items`) + newTracks > MAX_TRACKS;
  return isOver('max(id)') && isOver('count(*)');
}

/** For a library that is brought in. One of Chard's own is always opened, so that nobody is locked out of theirs. */
export function refuseOversized(sql: Sql): void {
  if (exceeds(sql, 0))
    throw new ChardError(
      msg(
        'library-too-large',
        'This library is too large: Chard holds at most 2,000,000 tracks, in a library of at most 1.5 GB. Nothing was changed.',
      ),
    );
}

export function refuseGrowth(sql: Sql, newTracks: number): void {
  if (newTracks > 0 && exceeds(sql, newTracks))
    throw new ChardError(
      msg('library-full', 'The library is full: Chard holds at most 2,000,000 tracks, in a library of at most 1.5 GB.'),
    );
}
