import { albumFolder, discOfFolder } from '../../../albums/disc-folders.js';
import { withoutDisc } from '../../../albums/disc-names.js';
import { namedDisc, namedDiscs } from '../../../albums/discs.js';
import { albumKey, type Tagged } from '../../../albums/grouping.js';
import { creditAmong } from '../../../albums/values.js';
import { isPlaceholder } from '../../../filenames/placeholders.js';
import { msg } from '../../../i18n/message.js';
import { groupBy } from '../../../util/group-by.js';
import { dirname } from '../../../util/path.js';
import type { Kind, Search, Tracks } from '../types.js';

const REASONS = {
  oneArtist: msg('one-artist', 'All the tracks of the album are by this artist.'),
  mainArtist: msg('main-artist', 'This is the main artist of the album.'),
  onlyTrack: msg('only-track', 'This is the artist of the album’s only track.'),
  named: msg('named-on-album', 'Other tracks of the album have this album artist.'),
  various: msg('various-artists', 'The tracks of the album are by many artists.'),
  disc: msg('disc-in-name', 'The name of the folder, or of the album, gives the disc.'),
  name: msg('discs-of-one-album', 'These are discs of one album, and the disc has a tag of its own.'),
  series: msg('discs-count-up', 'The album’s folders count up.'),
  earlier: msg('disc-guessed-earlier', 'It was guessed from the folder that the file was in before.'),
};

const ALBUMS_A_TURN = 64;

export default {
  name: 'guesses',
  title: msg('guesses', 'Guesses written down'),
  description: msg('guesses', 'Album artists and disc numbers that Chard has guessed, and the files lack'),
  async find(search) {
    search.tracks.known('comp');
    await search.checkpoint();
    for (const [n, rows] of (await albumsToBe(search)).entries()) {
      if (n % ALBUMS_A_TURN === 0) await search.checkpoint();
      if (!rows.some(search.tracks.isAsked)) continue;
      proposeCredit(search, rows);
      proposeDiscs(search, rows);
      proposeName(search, rows);
    }
  },
} satisfies Kind;

const isRetagged = (tracks: Tracks, row: number, field: string): boolean =>
  tracks.text(field)[row] !== (tracks.stored(field)[row] ?? '');

/** A blank that is no guess is what the user wants, unless the track is only now being tagged. */
const isOpen = (tracks: Tracks, row: number, field: string): boolean =>
  !tracks.known(field)[row] &&
  (Boolean(tracks.stored(field)[row]) || isRetagged(tracks, row, 'album') || isRetagged(tracks, row, 'artist'));

function tagged(tracks: Tracks, row: number, fields: readonly string[]): Tagged & { row: number } {
  const values: Record<string, Tagged['values'][string]> = {};
  for (const field of fields) values[field] = tracks.known(field)[row] ?? null;
  return { row, path: tracks.paths[row]!, values };
}

/** The albums as they will be once the sure proposals are applied, so that those need no second run. */
async function albumsToBe({ tracks, checkpoint }: Search): Promise<(readonly number[])[]> {
  const names = tracks.text('album');
  const albumIds = tracks.stored('album_id');
  const placeOf = (folder: string, name: string): string => `${albumFolder(folder)}\0${albumKey(name)}`;
  const joining = new Map<string, number[]>();
  for (const [folder, rows] of tracks.folders()) {
    const loose = rows.filter((row) => !albumIds[row] && names[row] && isRetagged(tracks, row, 'album'));
    if (loose.length === 0) continue;
    await checkpoint();
    for (const [name, own] of groupBy(loose, (row) => names[row]!)) {
      const place = placeOf(folder, name);
      joining.set(place, joining.get(place)?.concat(own) ?? own);
    }
  }
  const joiningNames = new Set(Array.from(joining.values(), ([row]) => names[row!]));
  const albums: (readonly number[])[] = [];
  for (const rows of tracks.albums().values()) {
    if (albums.length % ALBUMS_A_TURN === 0) await checkpoint();
    const isWhole = rows.every((row) => names[row] === names[rows[0]!]);
    for (const part of isWhole ? [rows] : groupBy(rows, (row) => albumKey(names[row])).values()) {
      const name = names[part[0]!];
      const others = name && joiningNames.has(name) && joining.get(placeOf(dirname(tracks.paths[part[0]!]!), name));
      if (others) for (const row of part) others.push(row);
      else if (name) albums.push(part);
    }
  }
  return [...albums, ...joining.values()];
}

function proposeCredit({ context, tracks, propose }: Search, rows: readonly number[]): void {
  const open = rows.filter((row) => isOpen(tracks, row, 'albumartist'));
  if (open.length === 0) return;
  const [artists, credits] = [tracks.text('artist'), tracks.text('albumartist')];
  const first = artists[rows[0]!]!;
  const named = new Set(rows.map((row) => credits[row]!).filter(Boolean));
  const isOneArtist = named.size === 0 && rows.every((row) => artists[row] === first);
  const { albumartist, comp } = isOneArtist
    ? { albumartist: first, comp: false }
    : creditAmong(
        rows.map((row) => tagged(tracks, row, ['artist', 'albumartist', 'comp'])),
        context.config.va_name,
      );
  if (!albumartist || isPlaceholder('artist', String(albumartist))) return;
  // A name that may yet be mended must not be copied.
  if (
    rows.some(
      (row) =>
        tracks.isInDoubt(row, 'albumartist') || (artists[row] === albumartist && tracks.isInDoubt(row, 'artist')),
    )
  )
    return;

  const reason =
    named.size > 0
      ? 'named'
      : comp
        ? 'various'
        : !isOneArtist
          ? 'mainArtist'
          : rows.length > 1
            ? 'oneArtist'
            : 'onlyTrack';
  // A few tracks by one artist may be all that is there of a compilation.
  const isMostOfIt = rows.every(
    (row) => tracks.number('track')[row]! % 100 <= rows.length * 2 && !tracks.known('comp')[row],
  );
  const sure = (reason === 'oneArtist' && isMostOfIt) || named.size === 1;
  for (const row of open) {
    propose(row, 'albumartist', albumartist, REASONS[reason], sure);
    if (comp) propose(row, 'comp', true, REASONS[reason], sure);
  }
}

function proposeDiscs({ tracks, propose }: Search, rows: readonly number[]): void {
  const open = rows.filter((row) => isOpen(tracks, row, 'disc'));
  if (open.length === 0) return;
  const album = rows.map((row) => tagged(tracks, row, ['album']));
  const discs = namedDiscs(album);
  const areSeveral = new Set(discs).size > 1;
  album.forEach((track, n) => {
    // A guess outlasts the folder that it came from, as after Organize.
    const disc = Number(tracks.stored('disc')[track.row]) || discs[n];
    if (!disc || !isOpen(tracks, track.row, 'disc')) return;
    const isNamed = namedDisc(track) === disc;
    const sure = isNamed && (areSeveral || !discOfFolder(dirname(track.path))?.rest);
    propose(
      track.row,
      'disc',
      disc,
      isNamed ? REASONS.disc : discs[n] === disc ? REASONS.series : REASONS.earlier,
      sure,
    );
  });
}

/** `Day (Disc 1)` and `Day (Disc 2)` are `Day` to Chard, but two albums to other players. */
function proposeName({ tracks, propose }: Search, rows: readonly number[]): void {
  const names = tracks.text('album');
  if (rows.every((row) => names[row] === names[rows[0]!])) return;
  for (const row of rows) propose(row, 'album', withoutDisc(names[row]!), REASONS.name, false);
}
