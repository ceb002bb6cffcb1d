import { DASH } from './clean.js';
import type { Contents } from './contents.js';
import { isAmongWorks, isYear, looksCasual, looksLikeArtist, SORTING } from './folder-looks.js';
import type { Folder, FolderPath } from './folder-path.js';
import { genericKind, isVarious } from './generic-folders.js';
import { nameKey, sameName } from './name-key.js';
import { WORK } from './survey.js';
import type { Evidence, Guesses } from './types.js';

/** The files' own folder, and all that bears on what it means. */
interface Setting {
  leaf: Folder;
  above: readonly Folder[];
  disc: number;
  contents: Contents;
  evidence: Evidence;
  /** The folder above that may be the artist's, and whether anything shows that it is. */
  parent: Folder | undefined;
  isParentSure: boolean;
  /** A program keeps this music by artist and album. */
  isSorted: boolean;
}

const MOST_ALBUMS = 30;
const SORTED = /^(?:itunes(?: music| media)?|amazon (?:music|mp3)|media\.localized)$/i;
/** A folder for a part of an album, in that album's own. */
const PART =
  /^(?:bonus(?: (?:cd|dis[ck]|tracks?|dvd))?|extras?|encore|(?:vol(?:ume)?|part|pt|teil|часть|set|act|record)\.? ?(?:\d\d?|[ivx]+))$/i;
const ALBUM_WORD = /\b(?:soundtrack|ost|album|hits|vol\.? ?\d+|ep)\b/i;

/** `Ann (1990-1999) [FLAC]` is Ann's, and so are `Ann - Day` and `Ann Collection`. */
const artistIn = (folder: Folder): string =>
  folder.isCutLoosely
    ? folder.text
    : folder.parts[0]!.replace(/ (?:collection|songs|коллекция|complete|\d{4} ?- ?\d{4}|\([^)]*\)|\[[^\]]*\])$/i, '');
const isCalledAfter = (folder: Folder, name: string): boolean =>
  sameName(artistIn(folder), name) ||
  (!folder.generic && name.length > 3 && nameKey(folder.parts[0]!).includes(nameKey(name)));
const isBorneOut = (name: string, { contents, evidence }: Pick<Setting, 'contents' | 'evidence'>): boolean =>
  sameName(name, contents.artist) || !!evidence.artist(name);

const artist = (value: string, isClear: boolean): Guesses => ({
  artist: { value, reason: isClear ? 'folder' : 'role' },
});
const parentArtist = ({ parent, isParentSure }: Setting, isClear = false): Guesses =>
  parent ? artist(artistIn(parent), isParentSure || isClear) : {};

function album(
  { leaf, above, contents, evidence, isSorted }: Setting,
  parts: readonly string[],
  isClear: boolean,
): Guesses {
  const value = parts.join(DASH);
  const isRough =
    (leaf.isRough || (parts.length > 1 && !/ - (?:EP|Single)$/.test(value))) && !isSorted && !evidence.album(value);
  const reason = !isClear || (contents.clashes && !isSorted) ? 'role' : isRough ? 'extras' : 'folder';
  const found: Guesses = { album: { value, reason } };
  if (leaf.year) found.year = { value: leaf.year, reason: contents.clashes ? 'role' : 'folder' };
  else if (above[0] && isYear(above[0]) && above[0].text.length === 4 && !evidence.artist(above[0].text)) {
    // Below an artist it is when the album came out. Elsewhere it may be when it was bought.
    found.year = { value: Number(above[0].text), reason: isClear && above[1] && !above[1].generic ? 'folder' : 'role' };
  }
  return found;
}

/** The next folder above the album's, past such as `Singles`, if it may be an artist's. */
function artistFolder(above: readonly Folder[], evidence: Evidence): Folder | undefined {
  const isBetween = (one: Folder, next: Folder | undefined): boolean =>
    one.generic === 'section' ||
    ((isYear(one) || (!!next && !next.generic && SORTING.test(one.text))) && !evidence.artist(one.text));
  const folder = above.find((one, n) => !isBetween(one, above[n + 1]));
  if (!folder || folder.isDiscography) return folder;
  if (folder.generic === 'various' || folder.generic === 'letter' || isVarious(folder.parts[0]!)) return undefined;
  if (evidence.artist(folder.text) && (folder.generic !== 'place' || folder.text.includes(' '))) return folder;
  return (!folder.generic || folder.generic === 'loose') && !evidence.isShelf(folder.path) ? folder : undefined;
}

function genericFolder(setting: Setting): Guesses {
  const { leaf, parent, isParentSure, contents } = setting;
  if (leaf.generic === 'unknown' || leaf.generic === 'section') return parentArtist(setting);
  // Below an artist, `Pop`, `X` and `21` are albums.
  const isHash = /^(?=.*[a-f])[0-9a-f-]{5,}$/i.test(leaf.text);
  const mayBeAlbum =
    parent && !isHash && !looksCasual(leaf) && (isParentSure || (contents.isNumbered && !looksCasual(parent)));
  if (!mayBeAlbum) return isParentSure ? artist(artistIn(parent!), false) : {};
  const isClear =
    contents.isNumbered && leaf.generic !== 'place' && (isParentSure || (leaf.generic === 'loose' && !parent.generic));
  return { ...parentArtist(setting, isClear), ...album(setting, [leaf.text], isClear) };
}

/** `Ann - Day`, or `Day - Live` below Ann's folder. */
function severalNames(setting: Setting): Guesses {
  const { leaf, above, parent, isParentSure, contents, evidence } = setting;
  const [first = '', ...others] = leaf.parts;
  const last = others.at(-1)!;
  if (isVarious(first)) return album(setting, others, true);
  const isArtistFirst = isBorneOut(first, setting) || above.some((folder) => isCalledAfter(folder, first));
  if (parent && !isArtistFirst && !leaf.year && others.length === 1 && /^(?:19|20)\d\d$/.test(last)) {
    // `Ann/Day - 1999`.
    return oneName({ ...setting, leaf: { ...leaf, parts: [first], year: Number(last), isRelease: true } });
  }
  if (isArtistFirst) {
    return { ...artist(first, true), ...album(setting, others, true) };
  }
  if (isVarious(last) || (isParentSure && sameName(last, artistIn(parent!)))) {
    return { ...parentArtist(setting), ...album(setting, leaf.parts.slice(0, -1), true) };
  }
  if (!isParentSure && isBorneOut(last, setting) && !evidence.album(last)) {
    const isClear = sameName(last, contents.artist);
    return { ...artist(last, isClear), ...album(setting, leaf.parts.slice(0, -1), isClear) };
  }
  const isBelowArtist =
    parent &&
    (isParentSure ||
      WORK.test(first) ||
      evidence.holdsAlbums(parent.path) ||
      (!parent.generic && (leaf.startsWithYear || leaf.isCutLoosely)));
  if (/^\d{1,3}$/.test(first) && (isBelowArtist || first.startsWith('0')))
    return { ...parentArtist(setting), ...album(setting, others, false) };
  const whole = leaf.isCutLoosely && !leaf.isRelease ? [leaf.text] : leaf.parts;
  if (isBelowArtist) return { ...parentArtist(setting), ...album(setting, whole, isParentSure) };
  if (contents.isMixed) return album(setting, whole, false);
  const mayBeArtists = !!parent && !parent.generic && !looksCasual(parent) && parent.parts.length === 1;
  const isAlbum = contents.isNumbered || leaf.isRelease || (!parent && contents.count > 2);
  const isClear =
    isAlbum && !contents.artist && !leaf.isCutLoosely && others.length === 1 && !mayBeArtists && !isAmongWorks(above);
  return { ...artist(first, isClear), ...album(setting, others, isClear) };
}

/** `Day`, for Ann's `Ann-Day` and `Ann 1999 Day`. `Ann Alone` may be the album's whole name. */
function afterArtist(name: string, credit: string): { rest: string; year: number; isApart: boolean } | undefined {
  const found = /^([-_ ])(?:((?:19|20)\d\d)[-_ ])?([^\s\d-].*)$/.exec(name.slice(credit.length));
  if (!found || !sameName(name.slice(0, credit.length), credit)) return undefined;
  return { rest: found[3]!, year: Number(found[2] ?? 0), isApart: found[1] !== ' ' || !!found[2] };
}

/** `Ann/Day`. */
function albumBelowArtist(setting: Setting, parent: Folder, name: string): Guesses {
  const { leaf, above, disc, contents, isParentSure } = setting;
  if (parent.parts.length > 1 && genericKind(parent.parts[0]!) === 'genre') {
    return { ...artist(parent.parts[1]!, false), ...album(setting, [name], false) };
  }
  if (parent.parts.length > 1 && !parent.isCutLoosely && !leaf.isRelease && !isBorneOut(parent.text, setting)) {
    // `Ann - Day/Bonus` is a part of that album.
    return { ...parentArtist(setting), ...album({ ...setting, leaf: parent }, parent.parts.slice(1), false) };
  }
  const own = afterArtist(name, artistIn(parent));
  if (own?.isApart) {
    return {
      ...parentArtist(setting, true),
      ...album({ ...setting, leaf: { ...leaf, year: leaf.year || own.year } }, [own.rest], true),
    };
  }
  const isOther = !!contents.artist && !nameKey(contents.artist).includes(nameKey(artistIn(parent)));
  // `Dad/Ann/Dawn` and `Ann/Day/Dawn` look alike. The more folders there are beside it, the likelier the first.
  const size = setting.evidence.sizeOf(parent.path);
  const isAlone = size < 3 && contents.count > 2 && above.filter(({ generic }) => !generic).length === 1;
  const isAlbum =
    contents.isNumbered ||
    leaf.isRelease ||
    disc > 0 ||
    (!looksCasual(leaf) && contents.count <= 30 && (isParentSure || isAlone));
  const isPlain =
    artistIn(parent) === parent.text &&
    !looksCasual(parent) &&
    !parent.generic &&
    !parent.isRelease &&
    parent.parts.length === 1 &&
    !ALBUM_WORD.test(parent.text);
  const isClear =
    isAlbum && !isOther && (isParentSure || (isPlain && size <= MOST_ALBUMS && looksLikeArtist(parent, leaf, above)));
  const isNameClear = !own && name === leaf.parts[0] && (!isYear(leaf) || contents.isNumbered);
  const isAlbumClear = isNameClear && (isClear || leaf.isRelease || (isOther && contents.isNumbered));
  return { ...parentArtist(setting, isClear), ...album(setting, [name], isAlbumClear) };
}

/** An album's name or an artist's. */
function oneName(setting: Setting): Guesses {
  const { leaf, above, disc, parent, isParentSure, contents, evidence } = setting;
  // Albums may be kept in their order.
  const name = leaf.parts[0]!.replace(/^(?:0\d[.)]?|\d\d?[.)]) (?=\S)/, '');
  const isSelfTitled = !!parent && sameName(artistIn(parent), leaf.text);
  if (
    !leaf.isRelease &&
    !disc &&
    !isSelfTitled &&
    isBorneOut(leaf.text, setting) &&
    !(isParentSure && contents.isNumbered)
  ) {
    const isClear = !!contents.artist || (!evidence.album(leaf.text) && !(parent && contents.isNumbered));
    if (isClear || !parent) {
      return {
        artist: { value: leaf.text, reason: isClear ? 'known' : 'role' },
        // `Non-Album/Ann` holds her singles, whatever their numbers.
        ...(contents.isNumbered && above[0]?.generic !== 'section' && album(setting, [name], false)),
      };
    }
  }
  if (isYear(leaf) && !parent) return {};
  if (parent && (!contents.isMixed || isParentSure)) return albumBelowArtist(setting, parent, name);
  const own = contents.artist && afterArtist(name, contents.artist);
  if (own) return album(setting, [own.rest], own.isApart);
  const isCompilation = above[0]?.generic === 'various';
  const isKnown = !!evidence.album(name);
  if (contents.isNumbered || leaf.isRelease || disc || isCompilation || isKnown || ALBUM_WORD.test(name)) {
    const isBacked = contents.isNumbered && !looksCasual(leaf) && (isCompilation || isKnown || !!contents.artist);
    return album(setting, [name], (leaf.isRelease || disc > 0 || isBacked) && name === leaf.parts[0]);
  }
  if (contents.isMixed) return {};
  return contents.artist ? album(setting, [name], false) : artist(leaf.text, false);
}

/** The artist, album and year that the folders give to the files in them. */
export function readFolders({ folders, disc }: FolderPath, contents: Contents, evidence: Evidence): Guesses {
  const [leaf, ...above] = folders;
  if (!leaf) return {};
  if (leaf.isDiscography) return artist(leaf.parts[0]!, true);
  const [whole] = above;
  if (
    whole &&
    !whole.generic &&
    !whole.isDiscography &&
    (PART.test(leaf.text) || (leaf.generic === 'machine' && leaf.text.length === 1 && above.length > 1))
  ) {
    if (
      whole.isRelease ||
      whole.parts.length > 1 ||
      (above[1] && !above[1].generic && !evidence.isShelf(above[1].path) && !evidence.artist(whole.text))
    ) {
      const found = readFolders({ folders: above, disc }, contents, evidence);
      return { ...found, album: found.album && { ...found.album, reason: 'role' } };
    }
  }
  const isSorted = SORTED.test(above[1]?.text ?? '') || (!!above[1]?.generic && SORTED.test(above[2]?.text ?? ''));
  const parent = isSorted && above[0]!.generic === 'loose' ? above[0] : artistFolder(above, evidence);
  const isParentSure =
    !!parent && (parent.isDiscography || isSorted || isBorneOut(artistIn(parent), { contents, evidence }));
  const setting: Setting = { leaf, above, disc, contents, evidence, parent, isParentSure, isSorted };
  if (isSorted && parent && leaf.generic !== 'unknown') {
    return { ...artist(parent.text, true), ...album(setting, [leaf.text], true), year: undefined };
  }
  const isNamedByFiles = leaf.generic !== 'place' && leaf.generic !== 'machine' && sameName(leaf.text, contents.artist);
  if (leaf.generic && !isNamedByFiles) return genericFolder(setting);
  return leaf.parts.length > 1 ? severalNames(setting) : oneName(setting);
}
