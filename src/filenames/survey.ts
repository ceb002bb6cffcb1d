import type { NamedFile } from './types.js';
import { backwardness } from './wording.js';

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
export const VERSION =
  /^(?:(?:\d{4} )?(?:digital(?:ly)? )?remaster(?:ed)?(?: \d{4})?(?: version)?|live(?: (?:at|in|from|on) .*| \d{4})?|(?:radio|single|album|original|extended|club|acoustic|live|mono|stereo|instrumental) (?:edit|mix|version)|(?:ao vivo|en vivo|en directo|dal vivo|en concert)(?: .*)?|ac[uú]stic[oa]|remasterizad[oa](?: \d{4})?|from ["“＂'_].*|sped up|slowed(?:.{1,5}reverb)?|mono|stereo|bonus(?: track)?|acoustic|instrumental|demo|remix|edit|reprise|(?:part|pt)\.? ?(?:\d+|[ivx]+))$/i;
export const MIX = /(?:mix|edit|version|dub|rework)$/i;
export const FEATURING = /\((?:feat\.? [^)]*|[^)]*(?:mix|edit|version))\)$/i;
/** A work, before the name of a movement. */
export const WORK =
  /\b(?:no|nr|op|bwv|kv?|hob|rv|act|akt)\.? ?\d|\b(?:symphony|sinfonie|concerto|konzert|sonat[ae]|suite)\b.* in /i;
/** A book's or a show's count, which is no artist. */
export const INSTALMENT =
  /^(?:chapter|chapitre|cap[ií]tulo|capitolo|kapitel|глава|episode|[eé]pisode|ep|folge|выпуск|lesson|lecture|unit|part|teil|часть|s\d+ ?e)\.? ?#?\d+$|^第.{1,4}[章集回話话]$/i;
export const MOVEMENT = /^(?:[IVX]{1,4}|\d{1,2})\. /;

function tally(names: readonly string[]): (name: string) => number {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return (name) => counts.get(name) ?? 0;
}

/** What the names with several parts have in common. Parts are counted in small letters. */
export interface Survey {
  readonly areMost: boolean;
  readonly areAll: boolean;
  /** All begin with different words, as the tracks of a DJ's mix do. */
  readonly areAllOthers: boolean;
  readonly count: number;
  /** A known artist comes first in one of them. */
  readonly hasKnown: boolean;
  readonly hasBothOrders: boolean;
  /** `Title - Artist`. */
  readonly isReversed: boolean;
  /** The words of some read as `Title - Artist`, and too few read the other way to settle it. */
  readonly mayBeReversed: boolean;
  /** How many begin or end with this part, or begin with `one/two`. */
  first(part: string): number;
  last(part: string): number;
  pair(parts: string): number;
}

/** So many names show a folder's order. */
const MOST_WEIGHED = 40;

export function survey(all: readonly Pieces[], names: Names): Survey {
  const split = all.filter(({ after }) => after.length > 1).map(({ after }) => after);
  const firsts = split.map((parts) => parts[0]!.toLowerCase());
  const lasts = split.map((parts) => parts.at(-1)!.toLowerCase());
  const [kindsFirst, kindsLast] = [new Set(firsts).size, new Set(lasts).size];
  const isArtist = (name: string): boolean => names.isKnown(name) || names.isInPath(name);
  const artistsLast = split.filter((parts) => !isArtist(parts[0]!) && isArtist(parts.at(-1)!)).length;
  const artistsFirst = artistsLast ? split.filter((parts) => isArtist(parts[0]!)).length : 0;
  const [againFirst, againLast] = [split.length - kindsFirst, split.length - kindsLast];
  const repeatsLast =
    ((kindsLast <= split.length / 2 && kindsFirst >= kindsLast * 2) ||
      (againLast >= split.length / 4 && againLast > againFirst * 4)) &&
    lasts.filter((last) => VERSION.test(last) || /mix|version|edit\b|cover/.test(last)).length < againLast;
  // Where artists repeat at the start, the words need not be asked.
  const leanings =
    againFirst > againLast + split.length / 4
      ? []
      : split.slice(0, MOST_WEIGHED).flatMap(([first, last, more]) => (more ? [] : backwardness(first!, last!)));
  const [backward, forward] = [leanings.filter((one) => one > 0).length, leanings.filter((one) => one < 0).length];
  const readsBackward = backward > forward * 3 + 1 && backward >= leanings.length / 5;
  return {
    areMost: split.length >= all.length * 0.6,
    areAll: split.length >= all.length * 0.8,
    areAllOthers: split.length === all.length && kindsFirst > Math.max(2, all.length * 0.8) && kindsLast === all.length,
    count: split.length,
    hasKnown: names.isOneArtists && split.some((parts) => isArtist(parts[0]!)),
    hasBothOrders: artistsLast > split.length / 10,
    first: tally(firsts),
    pair: tally(split.filter((parts) => parts.length > 2).map((parts) => `${parts[0]}/${parts[1]}`.toLowerCase())),
    last: tally(lasts),
    isReversed:
      split.length > 0 &&
      ((artistsLast > artistsFirst * 2 && artistsLast >= split.length / 3) ||
        ((repeatsLast || readsBackward) && !split.some((parts) => isArtist(parts[0]!)))),
    mayBeReversed: backward > forward && backward >= leanings.length / 5,
  };
}
