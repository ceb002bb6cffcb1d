import { discOfFolder } from '../../../albums/disc-folders.js';
import { namedDisc, namedDiscs } from '../../../albums/discs.js';
import { albumKey, groupIntoAlbums, type Tagged } from '../../../albums/grouping.js';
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
  series: msg('discs-count-up', 'The album’s folders count up.'),
  earlier: msg('disc-guessed-earlier', 'It was guessed from the folder that the file was in before.'),
};

export default {
  name: 'guesses',
  title: msg('guesses', 'Guesses written down'),
  description: msg('guesses', 'Album artists and disc numbers that Chard has guessed, and the files lack'),
  async find(search) {
    for (const rows of await albumsToBe(search)) {
      if (!rows.some(search.tracks.isAsked)) continue;
      proposeCredit(search, rows);
      proposeDiscs(search, rows);
      await search.checkpoint();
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
  const albums: (readonly number[])[] = [];
  const joining = groupBy(
    [...names.keys()].filter((row) => !albumIds[row] && names[row] && isRetagged(tracks, row, 'album')),
    (row) => albumKey(names[row]),
  );
  for (const rows of tracks.albums().values()) {
    await checkpoint();
    const isWhole = rows.every((row) => names[row] === names[rows[0]!]);
    for (const part of isWhole ? [rows] : groupBy(rows, (row) => albumKey(names[row])).values()) {
      if (!names[part[0]!]) continue;
      const others = joining.size > 0 ? joining.get(albumKey(names[part[0]!])) : undefined;
      const folders = others && new Set(part.map((row) => dirname(tracks.paths[row]!)));
      if (others?.some((row) => folders!.has(dirname(tracks.paths[row]!)))) for (const row of part) others.push(row);
      else albums.push(part);
    }
  }
  const fields = ['album', 'albumartist', 'artist', 'year', 'format', 'disc', 'track', 'title'];
  for (const rows of joining.values()) {
    await checkpoint();
    const folder = dirname(tracks.paths[rows[0]!]!);
    if (rows.every((row) => dirname(tracks.paths[row]!) === folder)) albums.push(rows);
    else {
      const found = groupIntoAlbums(rows.map((row) => tagged(tracks, row, fields))).albums;
      for (const album of found) albums.push(album.map(({ row }) => row));
    }
  }
  return albums;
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
  // A compilation's tracks may be filed one by one, and its main artist may just have more of them.
  const sure = reason === 'oneArtist' || named.size === 1;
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
