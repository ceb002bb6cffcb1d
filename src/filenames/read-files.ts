import { isMachineMade, readFileNames, type FileName } from './file-name.js';
import type { Numbered } from './number-forms.js';
import { readNumbers } from './numbers.js';
import { atDashes, atHyphens, splitNames } from './parts.js';
import { couldBeMeant, isPlaceholder, numberInPlaceholder } from './placeholders.js';
import { doubtLeftovers } from './leftovers.js';
import { readRoles } from './roles.js';
import type { Names } from './survey.js';
import type { Guesses, NamedFile } from './types.js';

/** What the files' own names say. */
export function readFiles(files: readonly NamedFile[], names: Names): Guesses[] {
  const read = readFileNames(files.map(({ path }) => path));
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
      before: trimmed(partsBefore(numbers[n])),
      after: trimmed(parts),
      isNumbered: !!numbers[n],
      isDoubtful,
      isBare: !!numbers[n]?.isBare,
      tags: files[n]!.tags,
    })),
    names,
  );
  const originals = new Set(read.filter(({ copyMark }) => !copyMark).map(({ text }) => text));
  const all = withYears(roles.map((found, n) => finish(found, read[n]!, numbers[n], originals)));
  // One file for a whole CD has the album's name.
  const [only] = files;
  if (files.length === 1 && only?.tags.album && all[0]!.title?.reason === 'machine')
    all[0]!.title = { value: only.tags.album, reason: 'whole' };
  doubtLeftovers(all, read, names);
  return all;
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

const trimmed = (parts: readonly string[]): string[] => parts.map((part) => part.trim()).filter(Boolean);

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
