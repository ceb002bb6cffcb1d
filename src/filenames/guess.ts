import { contentsOf } from './contents.js';
import type { FolderPath } from './folder-path.js';
import { readFolders } from './folder-roles.js';
import { firstArtist, nameKey, sameName } from './name-key.js';
import { readFiles } from './read-files.js';
import { isSure } from './reasons.js';
import type { Names } from './survey.js';
import type { Evidence, Guess, Guesses, NamedFile } from './types.js';

function remembered(test: (name: string) => boolean): (name: string) => boolean {
  const answers = new Map<string, boolean>();
  return (name) => {
    let answer = answers.get(name);
    if (answer === undefined) answers.set(name, (answer = test(name)));
    return answer;
  };
}

function namesAround(path: FolderPath, evidence: Evidence, count: number): Names {
  const named = path.folders.slice(0, 4).filter(({ generic }) => !generic || generic === 'loose');
  const leaf = named[0] === path.folders[0] ? named[0] : undefined;
  const alone = readFolders(path, { isMixed: false, isNumbered: true, clashes: false, count }, evidence);
  // A folder that is called after a known artist is theirs, and need be no album's.
  const hasArtist = !!alone.artist && !!alone.album && (alone.artist.reason === 'folder' || leaf?.parts.length !== 1);
  const artists = new Set(
    named
      .filter((folder) => folder !== leaf || folder.parts.length > 1 || !hasArtist)
      .map(({ parts }) => nameKey(parts[0]!)),
  );
  const album = alone.album && nameKey(alone.album.value);
  return {
    hasArtist,
    isNamed: !!leaf,
    isOneArtists:
      hasArtist &&
      (leaf?.parts.length !== 1 ||
        !!evidence.artist(alone.artist!.value) ||
        named.some(({ isDiscography }) => isDiscography)),
    isKnown: remembered((name) => !!evidence.artist(name)),
    isInPath: (name) => artists.size > 0 && artists.has(nameKey(name)),
    isAlbum: (name) => !!album && nameKey(name) === album,
  };
}

/** A folder's value is no more than likely where most of the tags in that folder say otherwise. */
function checked(guess: Guess<string> | undefined, tagged: readonly (string | undefined)[]): Guess<string> | undefined {
  const given = tagged.filter(Boolean);
  if (!guess || given.length === 0) return guess;
  const agreeing = new Set(
    [...new Set(given)].filter((tag) => sameName(tag, guess.value) || sameName(firstArtist(tag!), guess.value)),
  );
  return given.filter((tag) => agreeing.has(tag)).length * 2 >= given.length
    ? guess
    : { ...guess, reason: 'disagrees' };
}

/** Of what the file's name and a folder's say, the better. If they are one name, the better spelling. */
function either(own: Guess<string> | undefined, folder: Guess<string> | undefined): Guess<string> | undefined {
  if (!own || !folder) return own ?? folder;
  if (!sameName(own.value, folder.value)) return own;
  const isLower = own.value === own.value.toLowerCase();
  return {
    value: isLower ? folder.value : own.value,
    reason: isSure(own) || !isSure(folder) ? own.reason : folder.reason,
  };
}

/** The library's spelling restores what a path lost, as in `AC_ID` and `ann lee`. A full spelling is left to be. */
function respelt(
  guess: Guess<string> | undefined,
  known: (name: string) => string | undefined,
  isArtist = true,
): Guess<string> | undefined {
  if (!guess?.value) return undefined;
  const spelling = known(guess.value);
  // A folder is called so to be sorted, and a tag is not.
  if (!spelling && isArtist && guess.value.endsWith(', The'))
    return { ...guess, value: `The ${guess.value.slice(0, -5)}` };
  // An underscore stands for some sign, and nothing says which.
  if (!spelling && guess.value.includes('_') && isSure(guess)) return { ...guess, reason: 'leftover' };
  if (!spelling || spelling === guess.value) return guess;
  const isPoorer =
    guess.value === guess.value.toLowerCase() || guess.value.endsWith(', The') || /[/\\:*?"<>|]|\.$/.test(spelling);
  return isPoorer ? { ...guess, value: spelling } : guess;
}

function once(spell: (name: string) => string | undefined): (name: string) => string | undefined {
  let last: [string, string | undefined] | undefined;
  return (name) => (last?.[0] === name ? last : (last = [name, spell(name)]))[1];
}

/** A loose file's name may be its artist and its title with nothing between, or just a note such as `radio rip`. */
const mayHoldArtist = (title: string): boolean =>
  title.split(' ').length > 4 || /／|(?: |\p{Ll}\p{Lu})\S*-\S/u.test(title) || /^\p{Ll}[^\p{Lu}]*$/u.test(title);

/** A year or a disc in a file's own name. */
const NUMBERS_IN_NAME = /(?:(?:19|20)\d\d|(?:^|[/ ])(?:\d\d?[-._ ]\d\d|[1-9]\d\d)\D)[^/]*$/;
const gainsFromName = ({ path, tags }: NamedFile): boolean =>
  !tags.title || !tags.artist || !tags.album || !tags.track || NUMBERS_IN_NAME.test(path);

/** What the names say of each of the files of one folder. It may repeat what their tags say. */
export function guessFolder(path: FolderPath, files: readonly NamedFile[], evidence: Evidence): Guesses[] {
  const read = files.some(gainsFromName)
    ? readFiles(files, namesAround(path, evidence, files.length))
    : files.map((): Guesses => ({}));
  const contents = contentsOf(files, read);
  const folder = readFolders(path, contents, evidence);
  const album = checked(
    folder.album,
    files.map(({ tags }) => tags.album),
  );
  let artist = checked(
    folder.artist,
    files.map(({ tags }) => tags.artist),
  );
  if (artist && contents.isMixed) artist = { ...artist, reason: 'disagrees' };
  const year =
    folder.year &&
    (album?.reason === 'disagrees' || files.some(({ tags }) => tags.year && tags.year !== folder.year!.value))
      ? { ...folder.year, reason: 'disagrees' as const }
      : folder.year;
  // Among tracks of many albums, a name's number may be its place in a playlist.
  const isPlaylist = new Set(files.map(({ tags }) => tags.album).filter(Boolean)).size > Math.max(1, files.length / 2);
  const disc: Guess<number> | undefined = path.disc ? { value: path.disc, reason: 'folder' } : undefined;
  const [knownArtist, knownAlbum] = [once((name) => evidence.artist(name)), once((name) => evidence.album(name))];
  const albumartist = respelt(
    contents.artist
      ? either(
          {
            value: contents.artist,
            reason: files.every(({ tags }, n) => tags.artist || isSure(read[n]!.artist)) ? 'shared' : 'role',
          },
          artist,
        )
      : artist,
    knownArtist,
  );
  return read.map((own) => ({
    title:
      own.title && !own.artist && !own.track && !artist && !album && mayHoldArtist(own.title.value)
        ? { ...own.title, reason: 'parts' }
        : own.title,
    track: own.track && isPlaylist && !own.album ? { ...own.track, reason: 'disagrees' } : own.track,
    artist: respelt(either(own.artist, artist), knownArtist),
    album: respelt(either(own.album, album), knownAlbum, false),
    albumartist,
    year: own.year ?? year,
    disc: own.disc ?? disc,
  }));
}
