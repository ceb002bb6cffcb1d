import { discInFolderName } from '../albums/disc-names.js';
import { DASH } from './clean.js';
import { isVarious } from './generic-folders.js';
import { firstArtist, nameKey, sameName } from './name-key.js';
import type { Guesses, NamedFile, Reason } from './types.js';

/** One file's name in pieces. */
export interface Pieces {
  /** The parts before its track number, and those after. With no number, all are after. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly isNumbered: boolean;
  readonly isDoubtful: boolean;
  readonly isBare: boolean;
  readonly tags: NamedFile['tags'];
}

/** What is known of a name from outside the folder's files. */
export interface Names {
  /** The library has such an artist. */
  isKnown(name: string): boolean;
  /** A folder above is called so, and that is not the album's name. */
  isInPath(name: string): boolean;
  /** The folder's own name has it, where an album's would be. */
  isAlbum(name: string): boolean;
  /** The folders are those of one artist's album. */
  readonly hasArtist: boolean;
  /** And more than their order says so: it is no compilation in a folder of some name. */
  readonly isOneArtists: boolean;
  /** The files' own folder may be called after an artist or an album, unlike `Downloads`. */
  readonly isNamed: boolean;
}

/** After a dash, these go on with the title. */
const VERSION =
  /^(?:(?:\d{4} )?(?:digital(?:ly)? )?remaster(?:ed)?(?: \d{4})?(?: version)?|live(?: (?:at|in|from|on) .*| \d{4})?|(?:radio|single|album|original|extended|club|acoustic|live|mono|stereo|instrumental) (?:edit|mix|version)|mono|stereo|bonus(?: track)?|acoustic|instrumental|demo|remix|edit|reprise|(?:part|pt)\.? ?(?:\d+|[ivx]+))$/i;
const MIX = /(?:mix|edit|version|dub|rework)$/i;
const FEATURING = /\((?:feat\.? [^)]*|[^)]*(?:mix|edit|version))\)$/i;
/** A work, before the name of a movement. */
const WORK =
  /\b(?:no|nr|op|bwv|kv?|hob|rv|act|akt)\.? ?\d|\b(?:symphony|sinfonie|concerto|konzert|sonat[ae]|suite)\b.* in /i;
const MOVEMENT = /^(?:[IVX]{1,4}|\d{1,2})\. /;
const IS_YEAR = /^[([]?((?:19|20)\d\d)[)\]]?$/;

function tally(names: readonly string[]): (name: string) => number {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return (name) => counts.get(name) ?? 0;
}

/** What the names with several parts have in common. */
function survey(all: readonly Pieces[], names: Names) {
  const split = all.filter(({ after }) => after.length > 1).map(({ after }) => after);
  const firsts = split.map((parts) => parts[0]!.toLowerCase());
  const lasts = split.map((parts) => parts.at(-1)!.toLowerCase());
  const [kindsFirst, kindsLast] = [new Set(firsts).size, new Set(lasts).size];
  const isArtist = (name: string): boolean => names.isKnown(name) || names.isInPath(name);
  const artistsLast = split.filter((parts) => !isArtist(parts[0]!) && isArtist(parts.at(-1)!)).length;
  const artistsFirst = artistsLast ? split.filter((parts) => isArtist(parts[0]!)).length : 0;
  const repeatsLast =
    kindsLast <= split.length / 2 &&
    kindsFirst >= kindsLast * 2 &&
    !VERSION.test(lasts[0] ?? '') &&
    !/mix|version|edit\b|cover/.test(lasts[0] ?? '');
  return {
    areMost: split.length >= all.length * 0.6,
    count: split.length,
    hasKnown: names.isOneArtists && split.some((parts) => isArtist(parts[0]!)),
    hasBothOrders: artistsLast > split.length / 10,
    first: tally(firsts),
    pair: tally(split.filter((parts) => parts.length > 2).map((parts) => `${parts[0]}/${parts[1]}`)),
    last: tally(lasts),
    /** `Title - Artist`. */
    isReversed:
      split.length > 0 &&
      ((artistsLast > artistsFirst * 2 && artistsLast >= split.length / 3) ||
        (repeatsLast && !split.some((parts) => isArtist(parts[0]!)))),
  };
}
type Survey = ReturnType<typeof survey>;

/** `Ann - 1999 - Day - CD2`, before a number. */
function readBefore(
  before: readonly string[],
  { tags, after, isBare }: Pieces,
  names: Names,
  isCredited: boolean,
): Guesses {
  const found: Guesses = {};
  const words = before.filter((part, n) => {
    const disc = discInFolderName(part);
    const year = before.length > 2 && n > 0 && !found.year && IS_YEAR.exec(part);
    if (year) found.year = { value: Number(year[1]), reason: 'file' };
    if (disc?.disc && !disc.rest) found.disc = { value: disc.disc, reason: 'file' };
    return !year && !(disc && !disc.rest);
  });
  // `Day - Ann - 01`.
  if (words.length === 2 && names.isInPath(words[1]!) && !names.isInPath(words[0]!)) words.reverse();
  const [first, ...rest] = words;
  if (!first) return found;
  const isArtist = sameName(first, tags.artist) || names.isInPath(first) || names.isKnown(first);
  if (
    rest.length === 0 &&
    !isArtist &&
    (isCredited || sameName(first, tags.album) || (names.hasArtist && names.isAlbum(first)))
  ) {
    return { ...found, album: { value: first, reason: 'file' } };
  }
  if (rest.length > 0) {
    const [, name = '', year] = /^(.+?)(?: [([]((?:19|20)\d\d)[)\]])?$/.exec(rest.join(DASH))!;
    found.album = { value: name, reason: rest.length > 1 ? 'parts' : 'file' };
    if (year) found.year = { value: Number(year), reason: 'file' };
  }
  const isClear =
    isArtist ||
    (after.length > 0 &&
      !isBare &&
      !names.isAlbum(first) &&
      !names.isOneArtists &&
      (rest.length > 0 || !names.hasArtist));
  if (!isVarious(first)) found.artist = { value: first, reason: isClear ? 'file' : 'parts' };
  return found;
}

/** Which of the parts is the artist: 0 for the first, -1 for the last, and none where all are the title. */
function artistEnd(
  { after, tags, isNumbered }: Pieces,
  folder: Survey,
  names: Names,
): [end: 0 | -1 | undefined, Reason] {
  const [first, last] = [after[0]!, after.at(-1)!];
  const isTagged = (name: string): boolean =>
    sameName(name, tags.artist) || sameName(firstArtist(name), firstArtist(tags.artist ?? ''));
  if (tags.title && sameName(tags.title, after.join(DASH))) return [undefined, 'file'];
  if (isTagged(first) || sameName(tags.title, after.slice(1).join(DASH))) return [0, 'file'];
  if (isTagged(last) || sameName(tags.title, after.slice(0, -1).join(DASH))) return [-1, 'file'];
  if (names.isInPath(first) || names.isInPath(firstArtist(first))) return [0, 'file'];
  if (
    FEATURING.test(first) &&
    !/[([]/.test(last) &&
    after.length === 2 &&
    !VERSION.test(last) &&
    !MIX.test(last) &&
    !isNumbered
  )
    return [-1, 'parts'];
  if (folder.isReversed) return [-1, names.isKnown(last) || names.isInPath(last) ? 'known' : 'parts'];
  if (names.isKnown(first) && (folder.areMost || !names.hasArtist)) return [0, 'known'];
  if (after.length === 2 && VERSION.test(last)) return [undefined, 'file'];
  if (WORK.test(first) || (after.length === 2 && MOVEMENT.test(last))) return [undefined, 'file'];
  if (after.length === 2 && MIX.test(last) && (names.hasArtist || tags.artist)) return [undefined, 'file'];
  const isShared = folder.count > 1 && folder.first(first.toLowerCase()) >= folder.count * 0.8;
  if (tags.artist && !(isShared && folder.areMost)) return [undefined, folder.areMost ? 'parts' : 'file'];
  if (!folder.areMost && isNumbered && names.hasArtist) return [undefined, 'file'];
  if (!folder.areMost && (isNumbered || names.isNamed)) return [names.hasArtist ? undefined : 0, 'parts'];
  if (isNumbered && names.hasArtist && folder.count < 3) return [undefined, 'parts'];
  if (names.isOneArtists) return [isShared || folder.hasKnown ? 0 : undefined, 'parts'];
  if (isShared) return [0, names.hasArtist && folder.count < 3 ? 'parts' : 'shared'];
  return [
    0,
    (folder.hasBothOrders && folder.first(first.toLowerCase()) < 2) ||
    names.isKnown(last) ||
    names.isInPath(last) ||
    (names.hasArtist && folder.count < 3)
      ? 'parts'
      : 'file',
  ];
}

function readAfter(pieces: Pieces, folder: Survey, names: Names): Guesses {
  let { after } = pieces;
  const found: Guesses = {};
  const isAlbum = (name: string): boolean => names.isAlbum(name) && !names.isKnown(name) && !names.isInPath(name);
  if (after.length > 1 && names.hasArtist && folder.areMost) {
    const last = after.at(-1)!;
    const isSuffix = folder.count > 2 && folder.last(last.toLowerCase()) === folder.count;
    if (
      isAlbum(after[0]!) &&
      (after.length > 2 || (folder.first(after[0]!.toLowerCase()) > folder.count / 2 && folder.count > 1))
    )
      after = after.slice(1);
    else if (
      isAlbum(last) &&
      (isSuffix || (folder.count > 1 && folder.last(last.toLowerCase()) > 1)) &&
      !names.isInPath(after[0]!)
    )
      after = after.slice(0, -1);
  }
  if (
    after.length === 3 &&
    !names.isInPath(after[0]!) &&
    !names.isKnown(after[0]!) &&
    (names.isInPath(after[1]!) || sameName(after[1], pieces.tags.artist))
  ) {
    // `Dawn - Ann - Day`, or the other way round.
    const isAlbumFirst = folder.first(after[0]!.toLowerCase()) > folder.last(after[2]!.toLowerCase());
    const [title, artist, album] = isAlbumFirst ? after.toReversed() : after;
    const reason = folder.count > 2 ? 'shared' : 'parts';
    return {
      title: { value: title!, reason: 'parts' },
      artist: { value: artist!, reason },
      album: { value: album!, reason: 'parts' },
    };
  }
  if (after.length < 2)
    return after[0] ? { title: { value: after[0], reason: pieces.isDoubtful ? 'parts' : 'file' } } : {};
  const [end, why] = artistEnd({ ...pieces, after }, folder, names);
  const reason = pieces.isDoubtful ? 'parts' : why;
  if (end === undefined) return { title: { value: after.join(DASH), reason } };
  found.artist = { value: after.at(end)!, reason };
  let rest = end === 0 ? after.slice(1) : after.slice(0, -1);
  let isClear = rest.length === 1 || (rest.length === 2 && VERSION.test(rest[1]!));
  if (end === 0 && !isClear && !WORK.test(rest[0]!)) {
    const sharing = folder.pair(`${after[0]}/${after[1]}`);
    if (
      names.isAlbum(rest[0]!) ||
      sameName(rest[0], pieces.tags.album) ||
      (sharing > 1 && folder.last(rest.at(-1)!.toLowerCase()) < sharing && !/mix|edit|version/i.test(rest[1]!))
    ) {
      isClear = sharing > 2 || names.isAlbum(rest[0]!);
      found.album = { value: rest[0]!, reason: isClear ? 'shared' : 'parts' };
      rest = rest.slice(1);
    } else if (rest.length === 2 && nameKey(rest[0]!) === nameKey(after[0]!)) rest = rest.slice(1);
  }
  found.title = { value: rest.join(DASH), reason: !isClear ? 'parts' : reason === 'parts' ? reason : 'file' };
  return found;
}

/** Which parts of each of a folder's names are its title, artist and album. */
export function readRoles(all: readonly Pieces[], names: Names): Guesses[] {
  const folder = survey(all, names);
  return all.map((pieces) => {
    const { before, after } = pieces;
    if (before.length === 0) return readAfter(pieces, folder, names);
    // `Hits - 03 - Ann - Dawn` names each track's artist after its number.
    const isCredited =
      after.length > 1 && folder.areMost && folder.count > 1 && !VERSION.test(after[1]!) && !WORK.test(after[0]!);
    const found = readBefore(before, pieces, names, isCredited);
    if (isCredited && (!found.artist || sameName(found.artist.value, after[0])))
      return { ...found, ...readAfter(pieces, folder, names) };
    return after.length > 0
      ? { ...found, title: { value: after.join(DASH), reason: isCredited ? 'parts' : 'file' } }
      : found;
  });
}
