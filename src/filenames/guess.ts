import { readFileName, isMachineMade, type FileName } from './file-name.js';
import type { FolderPath } from './folder-path.js';
import { readFolders, type Contents } from './folder-roles.js';
import { isVarious } from './generic-folders.js';
import { firstArtist, nameKey, sameName } from './name-key.js';
import { readNumbers, type Numbered } from './numbers.js';
import { atDashes, atHyphens, splitNames } from './parts.js';
import { couldBeMeant, isPlaceholder, numberInPlaceholder } from './placeholders.js';
import { isSure } from './reasons.js';
import { readRoles, type Names } from './roles.js';
import type { Evidence, Guess, Guesses, NamedFile } from './types.js';

function remembered(test: (name: string) => boolean): (name: string) => boolean {
  const answers = new Map<string, boolean>();
  return (name) => answers.get(name) ?? answers.set(name, test(name)).get(name)!;
}

function namesAround(path: FolderPath, evidence: Evidence, count: number): Names {
  const named = path.folders.slice(0, 4).filter(({ generic }) => !generic || generic === 'loose');
  const leaf = named[0] === path.folders[0] ? named[0] : undefined;
  const alone = readFolders(path, { isMixed: false, isNumbered: true, clashes: false, count }, evidence);
  const hasArtist = isSure(alone.artist) && !!alone.album;
  const artists = new Set(
    named
      .filter((folder) => folder !== leaf || folder.parts.length > 1 || !hasArtist)
      .map(({ parts }) => nameKey(parts[0]!)),
  );
  const album = alone.album && nameKey(alone.album.value);
  return {
    hasArtist,
    isNamed: !!leaf,
    isKnown: remembered((name) => !!evidence.artist(name)),
    isInPath: remembered((name) => artists.has(nameKey(name))),
    isAlbum: remembered((name) => nameKey(name) === album),
  };
}

/** What the files' own names say. */
function readFiles(files: readonly NamedFile[], names: Names): Guesses[] {
  const read = files.map(({ path }) => readFileName(path));
  const texts = read.map(({ text }) => text);
  const isArtist = (name: string): boolean => names.isKnown(name) || names.isInPath(name);
  const tagged = files.map(({ tags }) => tags.track ?? 0);
  const numbers = readNumbers(texts, { tagged, isAlbum: names.hasArtist, isArtist }).map((number, n) =>
    // A title that begins with a number has it in the file's name too.
    number && !number.before && files[n]!.tags.title === texts[n] && tagged[n] !== number.track ? undefined : number,
  );
  const split = splitNames(
    read.map(({ text, isSquashed }, n) => ({
      text: numbers[n]?.after ?? text,
      isSquashed,
      isHyphened: !!numbers[n]?.isHyphened,
      isNumbered: !!numbers[n],
    })),
    isArtist,
  );
  const roles = readRoles(
    split.map(({ parts, isDoubtful }, n) => ({
      before: partsBefore(numbers[n]),
      after: parts,
      isNumbered: !!numbers[n],
      isDoubtful,
      tags: files[n]!.tags,
    })),
    names,
  );
  const originals = new Set(read.filter(({ copyMark }) => !copyMark).map(({ text }) => text));
  return withYears(roles.map((found, n) => finish(found, read[n]!, numbers[n], originals)));
}

const DATED = /^(.+?)(?: [([]((?:19|20)\d\d)[)\]]| - ((?:19|20)\d\d))$/;

/** Where most titles end with a year, it is no part of them. */
function withYears(all: Guesses[]): Guesses[] {
  const dated = all.filter(({ title }) => title && DATED.test(title.value));
  if (dated.length < Math.max(2, all.length * 0.6)) return all;
  for (const found of dated) {
    const [, value, bracketed, year = bracketed] = DATED.exec(found.title!.value)!;
    found.title = { value: value!, reason: found.artist?.reason ?? found.title!.reason };
    found.year ??= { value: Number(year), reason: 'file' };
  }
  return all;
}

function partsBefore(number: Numbered | undefined): string[] {
  if (!number?.before) return [];
  const parts = atDashes(number.before);
  return parts.length === 1 && number.isHyphened ? atHyphens(number.before) : parts;
}

/** Adds the number, and drops or doubts a title that is none. */
function finish(found: Guesses, name: FileName, number: Numbered | undefined, originals: ReadonlySet<string>): Guesses {
  if (number?.track) found.track = { value: number.track, reason: number.reason };
  if (number?.disc) found.disc = { value: number.disc, reason: number.reason };
  if (found.artist && (isPlaceholder('artist', found.artist.value) || !/[^\d\s.-]|^\d{3,4}$/.test(found.artist.value)))
    delete found.artist;
  if (found.album && isPlaceholder('album', found.album.value)) delete found.album;
  const { title } = found;
  if (!title) return found;
  if (number && couldBeMeant(title.value) && /^\D/.test(title.value)) found.title = { ...title, reason: 'machine' };
  else if (isPlaceholder('title', title.value)) {
    const track = numberInPlaceholder(title.value);
    if (track) found.track ??= { value: track, reason: 'numbered' };
    delete found.title;
  } else if (isMachineMade(name.text)) return { title: { value: name.text, reason: 'machine' } };
  else if (number?.reason === 'number') found.title = { ...title, reason: 'number' };
  // iTunes calls a second `01 Dawn` `01 Dawn 1`.
  else if (number && / \d$/.test(name.text) && originals.has(name.text.slice(0, -2)))
    found.title = { value: title.value.slice(0, -2), reason: 'copy' };
  else if (name.copyMark && !originals.has(name.text)) {
    // Numbered files differ anyway, so there `(2)` is more likely the title's own.
    found.title = number ? { value: title.value + name.copyMark, reason: 'parts' } : { ...title, reason: 'copy' };
  }
  return found;
}

function contentsOf(files: readonly NamedFile[], read: readonly Guesses[]): Contents {
  const credits = new Map<string, number>();
  const slots = new Set<number>();
  let [credited, numbered] = [0, 0];
  files.forEach(({ tags }, n) => {
    const artist = tags.albumartist || tags.artist || read[n]!.artist?.value;
    if (artist) credits.set(artist, (credits.get(artist) ?? 0) + 1);
    if (artist) credited++;
    const track = tags.track || read[n]!.track?.value;
    if (track) slots.add((tags.disc || read[n]!.disc?.value || 1) * 10_000 + track);
    if (track) numbered++;
  });
  const hosts = new Map<string, { name: string; count: number }>();
  for (const [name, count] of credits) {
    const key = nameKey(firstArtist(name));
    const held = hosts.get(key);
    hosts.set(key, {
      name: held && held.name.length <= name.length ? held.name : name,
      count: count + (held?.count ?? 0),
    });
  }
  const main = [...hosts.values()].find(({ name, count }) => count > credited * 0.6 && !isVarious(name));
  // An album in two formats has each number twice.
  const formats = new Set(files.map(({ path }) => path.slice(path.lastIndexOf('.')))).size;
  const clashes = slots.size < numbered * 0.7 && !(formats === 2 && slots.size * 2 === numbered);
  return {
    artist: credited >= files.length / 2 ? main?.name : undefined,
    isMixed: !main && credited >= files.length / 2,
    isNumbered: numbered >= files.length * 0.7 && !clashes,
    clashes,
    count: files.length,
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
): Guess<string> | undefined {
  if (!guess) return undefined;
  const spelling = known(guess.value);
  if (!spelling || spelling === guess.value) return guess;
  const isPoorer = guess.value === guess.value.toLowerCase() || /[/\\:*?"<>|]|\.$/.test(spelling);
  return isPoorer ? { ...guess, value: spelling } : guess;
}

function once(spell: (name: string) => string | undefined): (name: string) => string | undefined {
  let last: [string, string | undefined] | undefined;
  return (name) => (last?.[0] === name ? last : (last = [name, spell(name)]))[1];
}

/** A loose file's long name is often its artist and its title, with nothing between. */
const mayHoldArtist = (title: string): boolean => title.split(' ').length > 4 || /^\p{Ll}+ [^\p{Lu}]* /u.test(title);

/** All that the names say of each of the files of one folder, whether or not its tags say it too. */
export function guessFolder(path: FolderPath, files: readonly NamedFile[], evidence: Evidence): Guesses[] {
  const read = readFiles(files, namesAround(path, evidence, files.length));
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
  const disc: Guess<number> | undefined = path.disc ? { value: path.disc, reason: 'folder' } : undefined;
  const [knownArtist, knownAlbum] = [once((name) => evidence.artist(name)), once((name) => evidence.album(name))];
  const albumartist = respelt(
    contents.artist
      ? either({ value: contents.artist, reason: isSure(read[0]?.artist) ? 'shared' : 'role' }, artist)
      : artist,
    knownArtist,
  );
  return read.map((own) => ({
    title:
      own.title && !own.artist && !own.track && !artist && mayHoldArtist(own.title.value)
        ? { ...own.title, reason: 'parts' }
        : own.title,
    track: own.track,
    artist: respelt(either(own.artist, artist), knownArtist),
    album: respelt(either(own.album, album), knownAlbum),
    albumartist,
    year: own.year ?? year,
    disc: own.disc ?? disc,
  }));
}
