import { cleanName, DASH, formatAt, isFormat, withoutBrackets } from './clean.js';
import { genericKind, isVarious, type Generic } from './generic-folders.js';
import { anyOf } from './name-key.js';

/** What one folder's name says, whatever is around it. */
export interface FolderName {
  /** All of it, with real spaces. */
  readonly text: string;
  /** What is between its dashes, without year and format. */
  readonly parts: readonly string[];
  readonly year: number;
  /** `1999 - Day - Live` begins with the album, not with an artist. */
  readonly startsWithYear: boolean;
  /** It has a year, a format or a catalogue number, as only a release's folder does. */
  readonly isRelease: boolean;
  /** Something was cut that may belong to the album's name, or kept that may not. */
  readonly isRough: boolean;
  /** `Ann - Discography`. The only part is the artist. */
  readonly isDiscography: boolean;
  /** Its parts have only a hyphen or an underscore between them, and may be one name. */
  readonly isCutLoosely?: boolean;
  readonly generic?: Generic;
}

const YEAR = String.raw`(?:19[2-9]\d|20[0-4]\d)`;
const DATE = String.raw`(${YEAR})(?:[-.]\d\d[-.]\d\d)?`;
const IS_DATE = new RegExp(`^${DATE}$`);
const SPAN = new RegExp(String.raw`^${YEAR} ?[-–] ?${YEAR}$`);
const LEADING_YEAR = new RegExp(
  String.raw`^(?:[([]${DATE}[)\]][\s.-]*|${DATE}(?: - |\.[01]\d (?:- )?|[.,] ?|-| ))(?=\S)`,
);
const ANY_YEAR = new RegExp(String.raw`\b${YEAR}\b`);
const BRACKETED_YEAR = new RegExp(String.raw`[([]${YEAR}[)\]]`);
/** `Ann (1999) Day`. */
const YEAR_BETWEEN = new RegExp(String.raw`(?<=\S) [([](${YEAR})[)\]] (?=[\p{L}\d])`, 'u');
const YEAR_AMONG_HYPHENS = new RegExp(String.raw`-.+-${YEAR}(?:-|$)|-${YEAR}-\D`);
const SCENE_YEAR = new RegExp(`[^_]-${YEAR}-`);
const TRAILING_YEAR = new RegExp(String.raw`,? (${YEAR})$`);
/** `(1999, Label, XY-12)`, `[1999 FLAC]`. */
const YEAR_AND_MORE = new RegExp(String.raw`^(${YEAR})(?:[,;/] ?| - |-(?=\d{4}$))|, ?(${YEAR})$`);
const CATALOGUE = /(?:^|[\s,.])[A-Z]{2,6}[ -]?\d{3,}(?:[-~]\d+|CD|LP)?(?:$|,)|^\d{6,}$|^[CM]\d{1,3}(?:-\d+)?$/;
const DISCOGRAPHY = new RegExp(
  String.raw`[\s([-]+(?:(?:complete|full|studio|official|полная) )*${anyOf(
    'discography discographie discograf[ií]a diskografie diskographie dyskografia дискография all_albums studio_albums \\d+_albums',
  )}(?!\p{L}).*$`,
  'iu',
);
const DISCOGRAPHY_FIRST = /^(?:discography|discographie|discograf[ií]a|дискография)(?: completa)?(?: -| de| of)? /i;
/** After a dash, these go on with the album's name. */
const SUBTITLE =
  /^(?:(?:original )?(?:motion picture |game )?(?:soundtrack|score)|ost|o\.s\.t\.?|ep|single|(?:vol|volume|part|pt)\.? ?\w{1,4}|(?:deluxe|special|limited|expanded)(?: edition| version)?|remaster(?:ed)?)$/i;
/** `[Album] Day`, and a catalogue number before the artist. */
const LABELLED =
  /^[[(【](?:(?:mini ?)?album|single|ep|lp|ost|アルバム|シングル)[\])】] ?(?:- )?(?=\S)|^(?:[A-Z]{2,8}-?\d{2,5} -|[[(][A-Z]{2,8}[ -]?\d{1,5}[A-Z]{0,3}[\])](?: -)?) (?=.+ - )/i;
const KIND = /^(?:album|ep|single|专辑)$/i;
const QUOTED = /^([^「『《]+?) ?[「『《]([^」』》]+)[」』》](?: ?(\d{4}))?$/;
const KIND_OF_RELEASE = / ?(?:\d+(?:st|nd|rd|th) ?)?(?:mini ?|ミニ)?(?:album|single|アルバム|シングル|专辑|專輯)$/i;
const UNSPACED_DASH =
  /(?<=^[^-_]*(?:\p{L} \p{L}{3,}|\p{sc=Han}{2}))[-_](?=(?:\p{Lu}\p{L}{2,} \p{L}|\p{sc=Han})[^-_]*$)/u;
const SCENE_WORD =
  /^\(.*\)$|^(?:\d?cd[mrs]?|ep|lp|vls|web|vinyl|promo|advance|retail|proper|repack|bootleg|reissue|remastered|ost|(?:limited|deluxe|special|ltd\.?) ed(?:ition|\.)?|[A-Z]{2})$/i;

/** `Ann_Lee-Day-WEB-2004-GRP`. The group's name comes after the year. */
function sceneParts(text: string): { parts: string[]; year: number; isRough?: boolean } {
  const words = text
    .split(/ - |-(?![^(]*\))/)
    .map((word) => word.trim())
    .filter(Boolean);
  const at = words.findLastIndex((word, n) => n > 0 && IS_DATE.test(word.replace(/^\((.*)\)$/, '$1')));
  if (at < 1 || words.length === 2) return { parts: words.filter((word, n) => n < 2 || !isFormat(word)), year: 0 };
  const year = Number(words[at]!.replace(/\D/g, ''));
  if (at === 1) return { parts: [words[0]!, words[2]!], year };
  const [artist, first, ...more] = words.slice(0, at);
  const album = [first!, ...more.filter((word) => !SCENE_WORD.test(word) && !isFormat(word))];
  // One of the hyphens is a name's own. `Jo-Ann` and `Ann-B` have a half that is too short to stand alone.
  const isArtists =
    album.length > 1 && !isVarious(artist!) && (/^\p{L}{1,2}$/u.test(artist!) || /^(?:.|\d+)$/.test(first!));
  const parts = isArtists ? [`${artist}-${first}`, album.slice(1).join('-')] : [artist!, album.join('-')];
  return { parts, year, isRough: album.length > 1 };
}

const isScene = (name: string, isSquashed: boolean, text: string): boolean =>
  !text.includes(DASH)
    ? !IS_DATE.test(text.split('-', 1)[0]!) && (isSquashed ? text.includes('-') : YEAR_AMONG_HYPHENS.test(text))
    : !name.includes(' ') && SCENE_YEAR.test(name);

/** What unpacking, copying and downloading leave at the end of `Ann - Day`. */
const UNPACKED = /(?<= - .+)(?:\.(?:zip|rar|7z)| \([1-9]\)| - Copy| [([]full album[)\]])+$/i;

export function readFolderName(name: string): FolderName {
  const { text, isSquashed } = cleanName(name.replace(UNPACKED, ''));
  const plain = {
    text,
    parts: [text],
    year: 0,
    startsWithYear: false,
    isRelease: false,
    isRough: false,
    isDiscography: false,
  };
  const generic = genericKind(text);
  if (generic && generic !== 'loose') return { ...plain, generic };
  if (SPAN.test(text) || IS_DATE.test(text)) return plain;
  const artist = text.replace(DISCOGRAPHY_FIRST, '').replace(DISCOGRAPHY, '');
  if (artist !== text) return { ...plain, parts: [withoutBrackets(artist, () => true)], isDiscography: true };
  if (isScene(name, isSquashed, text)) {
    const { parts, year, isRough } = sceneParts(withoutBrackets(text, (_, whole) => whole.startsWith('[')));
    if (parts.length > 0)
      return { ...plain, parts, year, isRelease: year > 0, isRough: isRough ?? (year === 0 && parts.length > 2) };
  }
  // `Ann Lee-Long Day`, where neither side is one word's half.
  const apart = text.includes(DASH) ? text : text.replace(UNSPACED_DASH, DASH);
  const release = readRelease(apart);
  return release.parts.length > 0
    ? { ...plain, ...release, isCutLoosely: apart !== text, generic: release.isRelease ? undefined : generic }
    : { ...plain, generic: 'place' };
}

function readRelease(text: string): Pick<FolderName, 'parts' | 'year' | 'startsWithYear' | 'isRelease' | 'isRough'> {
  let [rest, year, isRough, hasFormat, hasCatalogue] = [text, 0, false, false, false];
  const takeLeadingYear = (from: string): string => {
    const found = year ? null : LEADING_YEAR.exec(from);
    // In `1984 (1999)` the album comes first.
    if (!found || (found[2] && found[0].length === 5 && BRACKETED_YEAR.test(from))) return from;
    year = Number(found[1] ?? found[2]);
    return from.slice(found[0].length);
  };
  rest = takeLeadingYear(rest.replace(/ '(\d{4})$/, ' ($1)'));
  const startsWithYear = year > 0;

  // What follows a format is the ripper's: `Day [FLAC] (someone)`.
  rest = withoutBrackets(
    rest.replace(YEAR_BETWEEN, (whole, _, at: number) =>
      formatAt(rest.slice(at + whole.length)) === 0 || rest.includes(DASH) ? whole : ` -${whole}- `,
    ),
    (words, whole) => {
      const dated = IS_DATE.exec(words) ?? YEAR_AND_MORE.exec(words);
      const isTechnical = (isFormat(words) && !/^(?:tracks|image|covers?|rip)$/i.test(words)) || formatAt(words) >= 0;
      if (dated) year ||= Number(dated[1] ?? dated[2]);
      else if (isTechnical) year ||= Number(ANY_YEAR.exec(words)?.[0] ?? 0);
      const isDropped =
        !!dated || isTechnical || hasFormat || CATALOGUE.test(words) || /^album$/i.test(words) || whole.startsWith('{');
      hasFormat ||= isTechnical;
      hasCatalogue ||= isDropped;
      return isDropped;
    },
  );
  const formatStart = formatAt(rest);
  if (formatStart > 0) [rest, hasFormat] = [rest.slice(0, formatStart).replace(/[\s@-]+$/, ''), true];
  rest = rest.replace(/ (?:@?(?:320|256|192|V0)|\d ?x?CDs?)$/, '').replace(LABELLED, '');
  // `Ann「Day」` and `[Ann] Day`.
  if (!rest.includes(DASH))
    rest = rest.replace(QUOTED, (_, artist: string, album: string, when?: string) =>
      [artist.replace(KIND_OF_RELEASE, ''), when, album].filter(Boolean).join(DASH),
    );
  else rest = rest.replace(/ - (?:[「『《]|\[(?=.*专辑$))([^\]」』》]+)[\]」』》](?: ?专辑)?$/, `${DASH}$1`);
  rest = rest.replace(/^[[【]([^\]】]+)[\]】] ?(?:- )?(?=[^\s[(])/, `$1${DASH}`);

  let parts = rest
    .split(/(?:^| )-(?= |$)/)
    .map((part) => part.trim())
    .filter(Boolean);
  if (parts.length > 2 && KIND.test(parts[0]!)) parts = [takeLeadingYear(parts.slice(1).join(DASH))];
  parts = parts.filter(
    (part, n, all) => (n === 0 || !isFormat(part)) && !(all.length > 2 && n < all.length - 1 && KIND.test(part)),
  );
  // The last part of `Ann - 1984` is the album.
  const at = year || parts.length < 3 ? -1 : parts.findIndex((part, n) => n > 0 && IS_DATE.test(part));
  if (at > 0) year = Number(parts.splice(at, 1)[0]!.slice(0, 4));
  if (parts.length > 1) parts[1] = takeLeadingYear(parts[1]!);
  if (parts.length > 1 && SUBTITLE.test(parts.at(-1)!) && !isVarious(parts[0]!))
    parts.splice(-2, 2, parts.slice(-2).join(DASH));

  const last = parts.at(-1) ?? '';
  const trailing = year ? null : TRAILING_YEAR.exec(last);
  if (trailing) {
    // `Summer Hits 2004` keeps its year, and `Ann - Day 2004 [FLAC]` does not.
    const isCut =
      (hasFormat || parts.length > 1) &&
      !isVarious(parts[0]!) &&
      !/\b(?:hits|best|top|live|tour|of|in)\b|\d{4}.{1,3}\d{4}$/i.test(last);
    if (isCut) [parts[parts.length - 1], year] = [last.slice(0, trailing.index), Number(trailing[1])];
    isRough = !(isCut && hasFormat);
  }
  const isRelease = year > 0 || hasFormat || hasCatalogue;
  // A concert is called after its day too.
  isRough ||= /^\d{4}-\d\d-\d\d /.test(text) && parts.length === 1;
  // A label with its year, or the ripper's name.
  isRough ||= /\(.*\b(?:19|20)\d\d\b.*\)$| by (?!Me$|You$)\S+$| CD$/.test(last);
  isRough ||= QUOTED.test(text) || /[[【]/.test(last) || (isRelease && /\)$/.test(last));
  return { parts, year, startsWithYear, isRelease, isRough };
}
