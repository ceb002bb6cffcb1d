import { discOfFolder } from '../../../albums/disc-folders.js';
import { withoutDisc } from '../../../albums/disc-names.js';
import { genericKind, isVarious } from '../../../filenames/generic-folders.js';
import { firstArtist, sameName } from '../../../filenames/name-key.js';
import { isSure } from '../../../filenames/reasons.js';
import { msg, type Message } from '../../../i18n/message.js';
import type { FieldValue } from '../../../library/fields.js';
import { groupBy } from '../../../util/group-by.js';
import { basename, dirname } from '../../../util/path.js';
import type { Search, Tracks } from '../types.js';
import { readingsOf, type Readings } from './readings.js';

/** A value that a track lacks, or has a placeholder for, and that its album's other tracks have. */
export interface Gap {
  row: number;
  field: string;
  value: FieldValue;
  reason: Message;
  sure: boolean;
}

const ALL_OTHERS = msg('gap-shared', 'The album’s other tracks have it.');
const SOME_OTHERS = msg('gap-some', 'Some of the album’s other tracks have it.');
const FILLS_PLACE = msg('gap-place', 'It lies among this album’s tracks, and has a number that the album lacks.');
const LIES_BESIDE = msg('gap-beside', 'It lies among this album’s tracks, but may be no part of it.');
const ONLY_NUMBER = msg('gap-number', 'It is the one number that the album lacks.');

interface Facts extends Readings {
  tracks: Tracks;
  /** A track's number and disc, by its tags or else by its name. */
  numberOf(row: number): number;
  discOf(row: number): number;
  artistOf(row: number): string;
}

/** A track with no album that lies beside an album's, and whether it surely belongs. */
type Strays = Map<number, boolean>;

function straysOf(album: readonly number[], beside: readonly number[], loose: readonly number[], facts: Facts): Strays {
  const { real, tracks, guesses, numberOf, discOf, artistOf } = facts;
  const strays: Strays = new Map();
  const folder = dirname(tracks.paths[loose[0]!]!);
  const isOwnFolder = !!folder && (!!discOfFolder(folder) || !genericKind(basename(folder)));
  const artists = [...new Set(album.map((row) => firstArtist(real.artist[row]!)).filter(Boolean))];
  const years = new Set(album.map((row) => tracks.number('year')[row]).filter(Boolean));
  const slotOf = (row: number, disc = discOf(row)): number => (disc || 1) * 10_000 + numberOf(row);
  const taken = new Set(beside.map((row) => slotOf(row)));
  const discs = new Set(beside.map(discOf));
  const usualDisc = discs.size === 1 ? [...discs][0]! : 0;
  const highest = beside.reduce((most, row) => Math.max(most, numberOf(row)), 0);
  const claims = groupBy(loose, (row) => slotOf(row, discOf(row) || usualDisc));
  const name = withoutDisc(real.album[album[0]!]!);
  for (const [slot, rows] of claims) {
    for (const row of rows) {
      const [artist, year, named] = [artistOf(row), tracks.number('year')[row], guesses[row]?.album];
      const isStranger = !!artist && artists.length === 1 && !sameName(firstArtist(artist), artists[0]);
      const isNamedOther = isSure(named) && named!.reason !== 'folder' && !sameName(named!.value, name);
      if (isStranger || isNamedOther || (numberOf(row) && taken.has(slot))) continue;
      const fits = numberOf(row) > 0 && rows.length === 1 && numberOf(row) <= highest + loose.length;
      const isOfItsTime = !year || years.size !== 1 || years.has(year);
      const isNamed = sameName(named?.value, name);
      const isSureStray =
        fits && isOfItsTime && (isNamed || (beside.length > loose.length && (isOwnFolder || !!artist)));
      if (isSureStray || (isOwnFolder && (isNamed || beside.length > loose.length))) strays.set(row, isSureStray);
    }
  }
  return strays;
}

/** The one value that all who have any share. */
function shared<Value extends FieldValue>(rows: readonly number[], read: (row: number) => Value | undefined) {
  const lacking: number[] = [];
  let value: Value | undefined;
  for (const row of rows) {
    const own = read(row);
    if (!own) lacking.push(row);
    else if (value === undefined) value = own;
    else if (own !== value && !sameName(String(own), String(value))) return undefined;
  }
  const having = rows.length - lacking.length;
  return value === undefined || lacking.length === 0
    ? undefined
    : { value, lacking, isMost: having > 1 && having >= lacking.length };
}

function gapsIn(album: readonly number[], strays: Strays, facts: Facts, gaps: Gap[]): void {
  const { real, tracks, guesses, numberOf } = facts;
  const rows = strays.size > 0 ? [...album, ...strays.keys()] : album;
  const genres = tracks.list('genres');
  const [track, disc, year] = [tracks.number('track'), tracks.number('disc'), tracks.number('year')];
  const isCompilation = !!tracks.number('comp')[album[0]!] || isVarious(real.albumartist[album[0]!]!);
  /** `doubts` says whether the track's own name speaks against the value. */
  function fill<Value extends FieldValue>(
    field: string,
    among: readonly number[],
    read: (row: number) => Value | undefined,
    doubts?: (row: number, value: Value) => boolean,
  ): void {
    const found = shared(among, read);
    for (const row of found?.lacking ?? []) {
      if (doubts?.(row, found!.value)) continue;
      // A compilation's tracks may each have their own year and genre.
      const isMost =
        found!.isMost && !(isCompilation && found!.lacking.length > 1 && (field === 'year' || field === 'genres'));
      const sure = isMost && strays.get(row) !== false;
      gaps.push({ row, field, value: found!.value, sure, reason: isMost ? ALL_OTHERS : SOME_OTHERS });
    }
  }
  for (const [row, sure] of strays) {
    const folder = dirname(tracks.paths[row]!);
    const beside = album.find((other) => dirname(tracks.paths[other]!) === folder)!;
    gaps.push({ row, field: 'album', value: real.album[beside]!, sure, reason: sure ? FILLS_PLACE : LIES_BESIDE });
  }
  if (!isCompilation) {
    fill(
      'artist',
      rows,
      (row) => real.artist[row],
      (row, artist) => {
        const named = guesses[row]?.artist;
        return !!named && ['file', 'known', 'shared'].includes(named.reason) && !sameName(named.value, artist);
      },
    );
  }
  fill('albumartist', rows, (row) => real.albumartist[row]);
  fill('year', rows, (row) => year[row]);
  fill('genres', rows, (row) => (genres[row]!.length > 0 ? genres[row] : undefined));
  if (rows.every((row) => track[row] && disc[row]) || rows.every((row) => track[row] && !disc[row])) return;

  for (const beside of groupBy(rows, (row) => dirname(tracks.paths[row]!)).values()) {
    const numbers = beside.map(numberOf).filter(Boolean);
    const taken = new Set(numbers);
    if (taken.size < numbers.length) continue;
    fill(
      'disc',
      beside,
      (row) => disc[row],
      (row, value) => (guesses[row]?.disc?.value ?? value) !== value,
    );
    const free = beside.map((_, n) => n + 1).filter((number) => !taken.has(number));
    const row = beside.find((one) => !numberOf(one));
    if (row === undefined || free.length !== 1 || taken.size < 2) continue;
    // A last track could as well be a stray, or the first of several that are missing.
    gaps.push({
      row,
      field: 'track',
      value: free[0]!,
      reason: ONLY_NUMBER,
      sure: free[0]! < beside.length && !strays.has(row),
    });
  }
}

async function find(search: Search): Promise<Gap[]> {
  const { tracks, checkpoint } = search;
  const readings = await readingsOf(search);
  const { real, guesses } = readings;
  const [track, disc] = [tracks.number('track'), tracks.number('disc')];
  const facts: Facts = {
    ...readings,
    tracks,
    numberOf: (row) => track[row] || (isSure(guesses[row]?.track) ? guesses[row]!.track!.value : 0),
    discOf: (row) => disc[row] || (guesses[row]?.disc?.value ?? 0),
    artistOf: (row) => real.artist[row] || (guesses[row]?.artist?.reason === 'file' ? guesses[row].artist.value : ''),
  };
  // `Unknown Album` is no album, and its tracks have nothing to give each other.
  const albums = new Map([...tracks.albums()].map(([id, rows]) => [id, rows.filter((row) => real.album[row])]));
  const albumIds = tracks.number('album_id');
  const strays = new Map<number, Strays>();
  for (const rows of tracks.folders().values()) {
    const loose = rows.filter((row) => !real.album[row]);
    if (loose.length === 0 || loose.length === rows.length) continue;
    await checkpoint();
    const beside = rows.filter((row) => real.album[row]);
    const id = albumIds[beside[0]!]!;
    if (!albums.get(id)?.length || beside.some((row) => albumIds[row] !== id)) continue;
    strays.set(id, new Map([...(strays.get(id) ?? []), ...straysOf(albums.get(id)!, beside, loose, facts)]));
  }
  const gaps: Gap[] = [];
  const none: Strays = new Map();
  let done = 0;
  for (const [id, rows] of albums) {
    if (done++ % 128 === 0) await checkpoint();
    if (rows.length > 0) gapsIn(rows, strays.get(id) ?? none, facts, gaps);
  }
  return gaps;
}

const made = new WeakMap<Tracks, Promise<Gap[]>>();

/** What each album's tracks can give each other. It is worked out once for the kinds that ask. */
export function gapsOf(search: Search): Promise<Gap[]> {
  if (!made.has(search.tracks)) made.set(search.tracks, find(search));
  return made.get(search.tracks)!;
}
