import { albumFolder, discOfFolder } from '../albums/disc-folders.js';
import { basename, dirname, isAbsolute } from '../util/path.js';
import { DASH } from './clean.js';
import { readFolderName, type FolderName } from './folder-name.js';
import { isVarious } from './generic-folders.js';
import { nameKey, sameName } from './name-key.js';
import type { Evidence, Guesses, Reason } from './types.js';

export interface Folder extends FolderName {
  readonly path: string;
}

/** The folders above some files, from the album's up, with no disc folder. */
export interface FolderPath {
  readonly folders: readonly Folder[];
  readonly disc: number;
}

/** A system's own folders and a user's home. */
const SYSTEM = /^(?:[A-Za-z]:)?(?:\/(?:(?:run\/)?media\/[^/]+|home|Users|mnt|media|Volumes|tmp|srv|var|storage)(?:\/[^/]+)?|\/[^/]*)?$/;

/** Reads each folder's name once, however many folders lie below it. */
export function pathReader(): (directory: string) => FolderPath {
  const chains = new Map<string, readonly Folder[]>();
  function chain(path: string): readonly Folder[] {
    if (!path || path === '/' || (isAbsolute(`${path}/`) && SYSTEM.test(path))) return [];
    let folders = chains.get(path);
    if (!folders) chains.set(path, (folders = [{ ...readFolderName(basename(path)), path }, ...chain(dirname(path))]));
    return folders;
  }
  return (directory) => {
    const disc = discOfFolder(directory);
    if (!disc) return { folders: chain(directory), disc: 0 };
    // `Day [WARP CD 92]` is a catalogue number.
    if (disc.rest && (disc.disc ?? 0) > 20) return { folders: chain(directory), disc: 0 };
    const folders = chain(albumFolder(directory));
    const repeats = disc.rest && folders[1]?.parts.some((part) => sameName(part, folders[0]!.parts.at(-1))) && folders[1].isRelease;
    return { folders: repeats ? folders.slice(1) : folders, disc: disc.disc ?? 0 };
  };
}

/** What the files in the folder say of it. */
export interface Contents {
  /** The artist that most of them name, in tags or in their names. */
  artist?: string;
  /** They name many artists. */
  isMixed: boolean;
  /** Most have a track number, and few share one. */
  isNumbered: boolean;
  /** Track numbers come twice: it is more than one album. */
  clashes: boolean;
  count: number;
}

const isNamed = ({ generic }: Folder): boolean => !generic;
const isYear = ({ text }: Folder): boolean => /^(?:19|20)\d\d(?: ?- ?\d{4})?$/.test(text);
/** Programs that keep music under such a folder always sort it by artist and album. */
const SORTED = /^(?:itunes(?: music| media)?|amazon (?:music|mp3)|media\.localized)$/i;

/** The folder that may be the artist's: the next above the album's, past such as `Singles`. */
function artistFolder(above: readonly Folder[], evidence: Evidence): Folder | undefined {
  const folder = above.find((one) => one.generic !== 'section' && (!isYear(one) || evidence.artist(one.text)));
  if (!folder || folder.generic === 'various') return undefined;
  if (folder.isDiscography || (evidence.artist(folder.text) && folder.generic !== 'place' && folder.generic !== 'letter')) return folder;
  return isNamed(folder) && !evidence.isShelf(folder.path) ? folder : undefined;
}

/** `Ann (1990-1999) [FLAC]` is Ann's. */
const artistIn = (folder: Folder): string => (folder.isRelease || folder.isDiscography ? folder.parts[0]! : folder.text);
/** `misc2` and `from_bo` are more likely someone's own folders than names. */
const looksCasual = ({ text }: Folder): boolean => /^\p{Ll}/u.test(text) && text === text.toLowerCase();

/** The artist, album and year that the folders give to the files in them. */
export function readFolders({ folders, disc }: FolderPath, contents: Contents, evidence: Evidence): Guesses {
  const [leaf, ...above] = folders;
  if (!leaf) return {};
  const isBorneOut = (name: string): boolean => sameName(name, contents.artist) || !!evidence.artist(name);
  const parent = artistFolder(above, evidence);
  const isSorted = above.slice(1, 3).some(({ text }) => SORTED.test(text));
  const parentIsSure = !!parent && (parent.isDiscography || isSorted || isBorneOut(artistIn(parent)));
  const fromParent = (reason: Reason): Guesses => (parent ? { artist: { value: artistIn(parent), reason } } : {});

  if (leaf.isDiscography) return { artist: { value: leaf.parts[0]!, reason: 'folder' } };
  if (leaf.generic && !(leaf.generic !== 'place' && leaf.generic !== 'machine' && sameName(leaf.text, contents.artist))) {
    if (leaf.generic === 'unknown' || leaf.generic === 'section') return fromParent(parentIsSure ? 'folder' : 'role');
    // Below an artist, `Pop`, `X` and `21` are albums.
    const mayBeAlbum = parent && (parentIsSure || contents.isNumbered) && !/^(?=.*[a-f])[0-9a-f]{5,}$/.test(leaf.text) && !looksCasual(leaf);
    if (!mayBeAlbum) return parentIsSure ? fromParent('role') : {};
    const isClear = contents.isNumbered && leaf.generic !== 'place' && (parentIsSure || leaf.generic === 'loose');
    return { ...fromParent(parentIsSure || isClear ? 'folder' : 'role'), album: { value: leaf.text, reason: isClear ? 'folder' : 'role' } };
  }

  const [first = '', ...others] = leaf.parts;
  const year: Guesses = leaf.year ? { year: { value: leaf.year, reason: contents.clashes ? 'role' : 'folder' } } : {};
  const album = (parts: readonly string[], isClear: boolean): Guesses => {
    const value = parts.join(DASH);
    const isRough = (leaf.isRough || parts.length > 1) && !isSorted && !evidence.album(value) && !/ - (?:EP|Single)$/.test(value);
    return { ...year, album: { value, reason: !isClear || contents.clashes && !isSorted ? 'role' : isRough ? 'extras' : 'folder' } };
  };
  if (isSorted && parent) return { ...fromParent('folder'), ...album(leaf.isRelease && !leaf.year ? leaf.parts : [leaf.text], true) };

  if (others.length > 0) {
    if (isVarious(first)) return album(others, true);
    const isAbove = above.some((folder) => sameName(artistIn(folder), first));
    if (isAbove || isBorneOut(first)) return { artist: { value: first, reason: 'folder' }, ...album(others, true) };
    const last = others.at(-1)!;
    if (isBorneOut(last) && !sameName(last, parent?.text) && !parentIsSure && !evidence.album(last)) {
      const isClear = sameName(last, contents.artist);
      return { artist: { value: last, reason: isClear ? 'folder' : 'role' }, ...album(leaf.parts.slice(0, -1), isClear) };
    }
    if (parent && (parentIsSure || leaf.startsWithYear)) return { ...fromParent(parentIsSure ? 'folder' : 'role'), ...album(leaf.parts, true) };
    if (contents.isMixed) return album(leaf.parts, false);
    if (/^\d{1,3}$/.test(first)) return { ...fromParent('role'), ...album(others, contents.isNumbered) };
    const isClear = !contents.artist && (contents.isNumbered || leaf.isRelease || (!parent && contents.count > 2));
    return { artist: { value: first, reason: isClear ? 'folder' : 'role' }, ...album(others, isClear) };
  }

  // One name: an album's or an artist's.
  const name = withoutOrdinal(first);
  const isArtist = !leaf.isRelease && !disc && isBorneOut(leaf.text) && !(parent && sameName(artistIn(parent), leaf.text));
  if (isArtist && !(parentIsSure && contents.isNumbered)) {
    const selfTitled: Guesses = contents.isNumbered ? album([name], false) : {};
    return { artist: { value: leaf.text, reason: evidence.album(leaf.text) && !contents.artist ? 'role' : 'known' }, ...selfTitled };
  }
  const isAlbum = contents.isNumbered || leaf.isRelease || disc > 0;
  if (isYear(leaf) && !parent) return {};
  if (parent && (!contents.isMixed || parentIsSure)) {
    const isOther = !!contents.artist && !nameKey(contents.artist).includes(nameKey(artistIn(parent)));
    const isCasual = looksCasual(parent) && !parentIsSure;
    const fits = isAlbum || (!looksCasual(leaf) && contents.count <= 30 && (parentIsSure || (contents.count > 2 && above.filter(isNamed).length === 1)));
    const isClear = fits && !isCasual && !isOther && (parentIsSure || (!parent.isRelease && parent.parts.length === 1));
    const albumIsClear = (isClear || leaf.isRelease || (isOther && contents.isNumbered)) && name === first && (!isYear(leaf) || contents.isNumbered);
    return { ...fromParent(parentIsSure || isClear ? 'folder' : 'role'), ...album([name], albumIsClear) };
  }
  const prefixed = contents.artist && withoutArtist(name, contents.artist);
  if (prefixed) return album([prefixed], false);
  const isCompilation = above[0]?.generic === 'various';
  if (isAlbum || isCompilation || SOUNDTRACK.test(name) || evidence.album(name)) {
    const isClear = leaf.isRelease || disc > 0 || (contents.isNumbered && !looksCasual(leaf) && (isCompilation || !!contents.artist || !!evidence.album(name)));
    return album([name], isClear && name === first);
  }
  if (contents.isMixed) return {};
  return contents.artist ? album([name], false) : { artist: { value: leaf.text, reason: 'role' } };
}

const SOUNDTRACK = /\b(?:soundtrack|ost|album|hits|vol\.? ?\d+|ep)\b/i;

/** `03 Day`, where albums are kept in their order. */
const withoutOrdinal = (name: string): string => name.replace(/^(?:0\d[.)]?|\d\d?[.)]) (?=\S)/, '');

/** `Day`, for Ann's `Ann Day` and `Ann-Day`. */
function withoutArtist(name: string, artist: string): string | undefined {
  const rest = name.slice(artist.length);
  return sameName(name.slice(0, artist.length), artist) && /^[ -]+[^\s\d-]/.test(rest) ? rest.replace(/^[ -]+/, '') : undefined;
}
