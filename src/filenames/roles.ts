import { discInFolderName } from '../albums/disc-names.js';
import { DASH } from './clean.js';
import { genericKind, holdsWorks, isVarious } from './generic-folders.js';
import { artistsIn, firstArtist, nameKey, sameName } from './name-key.js';
import {
  FEATURING,
  INSTALMENT,
  MIX,
  MOVEMENT,
  survey,
  VERSION,
  WORK,
  type Names,
  type Pieces,
  type Survey,
} from './survey.js';
import type { Guesses, Reason } from './types.js';

const IS_YEAR = /^[([]?((?:19|20)\d\d)[)\]]?$/;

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
  if (words.length === 2 && names.isInPath(words[1]!) && names.isAlbum(words[0]!) && !names.isInPath(words[0]!))
    words.reverse();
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
    !!tags.artist && (sameName(name, tags.artist) || sameName(firstArtist(name), firstArtist(tags.artist)));
  if (tags.title && sameName(tags.title, after.join(DASH))) return [undefined, 'file'];
  if (isTagged(first) || (tags.title && sameName(tags.title, after.slice(1).join(DASH)))) return [0, 'file'];
  if (isTagged(last) || (tags.title && sameName(tags.title, after.slice(0, -1).join(DASH)))) return [-1, 'file'];
  if (names.isInPath(first) || artistsIn(first).some(names.isInPath)) return [0, 'file'];
  if (
    FEATURING.test(first) &&
    !/[([]/.test(last) &&
    after.length === 2 &&
    !VERSION.test(last) &&
    !MIX.test(last) &&
    !isNumbered
  )
    return [-1, 'parts'];
  if (INSTALMENT.test(first)) return [undefined, 'parts'];
  if (folder.isReversed && (names.isKnown(last) || names.isInPath(last))) return [-1, 'known'];
  if (folder.isReversed && !names.isOneArtists && !VERSION.test(last)) return [-1, 'parts'];
  if (names.isKnown(first) && (folder.areMost || !names.hasArtist)) return [0, 'known'];
  if (after.length === 2 && VERSION.test(last)) return [undefined, 'file'];
  if (WORK.test(first) || (after.length === 2 && MOVEMENT.test(last))) return [undefined, 'file'];
  if (after.length === 2 && MIX.test(last) && (names.hasArtist || tags.artist)) return [undefined, 'file'];
  const isShared = folder.count > 1 && folder.first(first.toLowerCase()) >= folder.count * 0.8;
  if (tags.artist && !(isShared && folder.areMost)) return [undefined, folder.areMost ? 'parts' : 'file'];
  if (!folder.areMost && isNumbered && names.hasArtist) return [undefined, 'file'];
  if (!folder.areMost && (isNumbered || names.isNamed)) return [names.hasArtist ? undefined : 0, 'parts'];
  if (isNumbered && names.hasArtist && folder.count < 3) return [undefined, 'parts'];
  if (names.isOneArtists) return [isShared || folder.hasKnown || folder.areAllOthers ? 0 : undefined, 'parts'];
  // A compilation names an artist for every track, and a work has only some movements with a dash.
  if (isNumbered && names.hasArtist && !isShared && !folder.areAll) return [undefined, 'parts'];
  if (isShared) return [0, names.hasArtist && folder.count < 3 ? 'parts' : 'shared'];
  return [
    0,
    ((folder.hasBothOrders || folder.mayBeReversed) && folder.first(first.toLowerCase()) < 2) ||
    names.isKnown(last) ||
    names.isInPath(last) ||
    (names.hasArtist && folder.count < 3)
      ? 'parts'
      : 'file',
  ];
}

/** `Day - Dawn` and `Dawn - Day`, in the folder of that album. */
function withoutAlbum(parts: readonly string[], folder: Survey, names: Names): readonly string[] {
  if (parts.length < 2 || !names.hasArtist || !folder.areMost) return parts;
  const isAlbum = (name: string): boolean => names.isAlbum(name) && !names.isKnown(name) && !names.isInPath(name);
  const [first, last] = [parts[0]!, parts.at(-1)!];
  if (isAlbum(first) && (parts.length > 2 || folder.first(first.toLowerCase()) > 1)) return parts.slice(1);
  return isAlbum(last) && folder.last(last.toLowerCase()) > 1 && !names.isInPath(first) ? parts.slice(0, -1) : parts;
}

/** `Dawn - Ann - Day`, or the other way round. */
function aroundArtist({ tags }: Pieces, parts: readonly string[], folder: Survey, names: Names): Guesses | undefined {
  if (parts.length !== 3) return undefined;
  const [first, artist, last] = parts as [string, string, string];
  if (names.isInPath(first) || names.isKnown(first) || !(names.isInPath(artist) || sameName(artist, tags.artist)))
    return undefined;
  const isAlbumFirst = folder.first(first.toLowerCase()) > folder.last(last.toLowerCase());
  return {
    title: { value: isAlbumFirst ? last : first, reason: 'parts' },
    artist: { value: artist, reason: 'file' },
    album: { value: isAlbumFirst ? first : last, reason: 'parts' },
  };
}

const titleAlone = ({ after: [title], isDoubtful }: Pieces): Guesses =>
  title ? { title: { value: title, reason: isDoubtful ? 'parts' : 'file' } } : {};

const SHELF_MARK = /^(?:[A-Z]{2,5}-?\d{3,}-\d\d|(?:19|20)\d\d|[A-Z]\w{3,}\.[a-z]{2,4})$/;

/** `80s - Ann - Dawn` and `XY1234-05 - Ann - Dawn` begin with where they were filed. */
function withoutShelf(parts: readonly string[], names: Names): readonly string[] {
  const [first = ''] = parts;
  const isShelf =
    parts.length === 3 &&
    !VERSION.test(parts[2]!) &&
    !holdsWorks(first) &&
    (SHELF_MARK.test(first) || isVarious(first) || genericKind(first) === 'genre');
  return isShelf && !names.isKnown(first) && !names.isInPath(first) ? parts.slice(1) : parts;
}

function readAfter(pieces: Pieces, folder: Survey, names: Names): Guesses {
  const after = withoutAlbum(withoutShelf(pieces.after, names), folder, names);
  const found: Guesses = {};
  const around = aroundArtist(pieces, after, folder, names);
  if (around) return around;
  if (after.length < 2) return titleAlone({ ...pieces, after });
  const [end, why] = artistEnd({ ...pieces, after }, folder, names);
  const reason = pieces.isDoubtful ? 'parts' : why;
  if (end === undefined) return { title: { value: after.join(DASH), reason } };
  found.artist = { value: after.at(end)!, reason };
  let rest = end === 0 ? after.slice(1) : after.slice(0, -1);
  let isClear = rest.length === 1 || (rest.length === 2 && VERSION.test(rest[1]!));
  if (end === 0 && !isClear && !WORK.test(rest[0]!)) {
    const sharing = folder.pair(`${after[0]}/${after[1]}`.toLowerCase());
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
  if (all.every(({ before, after }) => before.length === 0 && after.length < 2)) return all.map(titleAlone);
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
