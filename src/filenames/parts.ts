import { groupBy } from '../util/group-by.js';
import { DASH, UNSPACED_SCRIPT } from './clean.js';
import { nameKey } from './name-key.js';

/** A name, or what follows its number. */
export interface Words {
  readonly text: string;
  readonly isSquashed: boolean;
  readonly isHyphened: boolean;
  readonly isNumbered: boolean;
}

export interface Parts {
  readonly parts: string[];
  /** It was cut at a bare hyphen on weak grounds. */
  readonly isDoubtful: boolean;
}

const OUTSIDE_BRACKETS = String.raw`(?![^([（]*[)\]）])`;
const AT_DASH = new RegExp(DASH + OUTSIDE_BRACKETS);
const AT_HYPHEN = new RegExp(`(?<=[^ -])-(?=[^ -])${OUTSIDE_BRACKETS}`);

export const atDashes = (text: string): string[] =>
  text.includes(DASH) ? text.split(AT_DASH).filter(Boolean) : text ? [text] : [];
export const atHyphens = (text: string): string[] => text.split(AT_HYPHEN);

/** `ann-dawn-grp`, `ann-noon-grp`: all end with the name of the group that ripped them. */
function withoutGroup(all: readonly Words[]): readonly Words[] {
  const suffix = /(?<=\S)-[\p{L}\d]{2,12}$/u.exec(all[0]?.text ?? '')?.[0];
  const isShared =
    suffix &&
    all.length > 1 &&
    all.every(({ text }) => text.endsWith(suffix) && (text.includes(DASH) || atHyphens(text).length > 2));
  if (isShared) return all.map((words) => ({ ...words, text: words.text.slice(0, -suffix.length) }));
  // Or each with its own checksum.
  return all.map((words) =>
    words.isHyphened ? { ...words, text: words.text.replace(/-(?=[a-f]*\d)[0-9a-f]{8}$/, '') } : words,
  );
}

/** Cuts an artist off the start of a name, where only a space or an underscore follows: `Ann Lee_Dawn`. */
function afterArtist(text: string, isArtist: (name: string) => boolean): [string, string] | undefined {
  const gaps = [...text.matchAll(/(?<=[\p{L}\d)\].!])[ _]+(?:[:~=] )?|(?<=\p{L}{2})\.(?=\p{L})/gu)]
    .slice(0, 5)
    .reverse();
  const gap = gaps.find(({ index }) => isArtist(text.slice(0, index)));
  const rest = gap && text.slice(gap.index + gap[0].length);
  return rest && !/^(?:[&([]|(?:and|feat|ft|vs|x)\b)/i.test(rest)
    ? [text.slice(0, gap.index).replace(/^[[(](.*)[\])]$/, '$1'), rest]
    : undefined;
}

/** `[Ann] Dawn` and `Ann「Dawn」`. */
const BRACKETED = /^[[(【]([^\])】]+)[\])】] ?([^\s[(【].*)$/;
const QUOTED = /^([^「『《]+?) ?[「『《]([^」』》]+)[」』》](?: ?(?:MV|PV))?$/;

/** A name with no dash, cut where an artist seems to end. */
function withoutDash({ text, isSquashed, isNumbered }: Words, isArtist: (name: string) => boolean): Parts {
  const [, first, second] = BRACKETED.exec(text) ?? (isNumbered ? null : QUOTED.exec(text)) ?? [];
  if (first && second && (isArtist(first) || (!isNumbered && !text.startsWith('(')))) {
    return { parts: [first, second], isDoubtful: !isArtist(first) };
  }
  const cut = isNumbered
    ? undefined
    : afterArtist(text, (name) => (isSquashed || /[ _]/.test(name) || UNSPACED_SCRIPT.test(name)) && isArtist(name));
  return cut ? { parts: cut, isDoubtful: true } : { parts: text ? [text] : [], isDoubtful: false };
}

/** Every name begins with the artist, and no dash follows. */
function allAfterArtist(all: readonly Words[], isArtist: (name: string) => boolean): Parts[] | undefined {
  const start = all[0]!.text.slice(0, 2);
  if (all.length < 2 || !all.every(({ text }) => text.startsWith(start) && !text.includes(DASH))) return undefined;
  const cuts = all.map(({ text }) => afterArtist(text, isArtist));
  return cuts.every((parts) => !!parts) ? cuts.map((parts) => ({ parts, isDoubtful: false })) : undefined;
}

/** What a folder's names with bare hyphens have in common. */
interface Hyphened {
  areMost: boolean;
  count: number;
  /** `last-light`, `high-noon`: hyphens stand for spaces. */
  areSlugs: boolean;
  byFirst: ReadonlyMap<string, readonly unknown[]>;
}

function atHyphen(
  own: readonly string[],
  words: Words,
  folder: Hyphened,
  isArtist: (name: string) => boolean,
): Parts | undefined {
  const { text, isSquashed, isHyphened } = words;
  const cut = (at: number, isDoubtful: boolean): Parts => ({
    parts: [own.slice(0, at).join('-'), own.slice(at).join('-')],
    isDoubtful,
  });
  const [first, second] = own as [string, string];
  const isUnspaced = UNSPACED_SCRIPT.test(first);
  const isLong = first.includes(' ') || isUnspaced;
  const isMadeSo = isSquashed || isHyphened;
  // An artist may have a hyphen too.
  const known = [2, 1].find((at) => at < own.length && isArtist(own.slice(0, at).join('-')));
  if (known && (folder.areMost || isMadeSo || isLong)) return cut(known, false);
  // A web address has hyphens for all its spaces.
  const isLower = text === text.toLowerCase();
  const isAddress = own.length > 3 && !text.includes(' ');
  if (folder.areSlugs) return { parts: [own.join(' ')], isDoubtful: true };
  // A lone file of a scene release ends with its group's name.
  if (
    isHyphened &&
    isSquashed &&
    isLower &&
    !folder.areMost &&
    own.length === 2 &&
    first.split(' ').length > 2 &&
    second.length < 5
  ) {
    return { parts: [first], isDoubtful: true };
  }
  if (isAddress) return isLower || own.length > 4 ? { parts: [own.join(' ')], isDoubtful: true } : undefined;
  if (folder.areMost && (isMadeSo || isLong || folder.byFirst.size > 2)) {
    const isShared = folder.byFirst.get(nameKey(first))!.length > 1;
    const isClear =
      (isHyphened && (isShared || isLower)) ||
      (isSquashed && isShared) ||
      (folder.count > 3 && folder.byFirst.size > 1 && own.length === 2);
    return cut(1, !isClear);
  }
  if (own.length > 2 || isHyphened || /^\d/.test(second)) return undefined;
  if (isSquashed && isLower) return cut(1, true);
  if (words.isNumbered) return undefined;
  // `Ann Lee-Last Light`, but not `Sweet Re-Hash`.
  return isUnspaced || UNSPACED_SCRIPT.test(second) || (isLong && /^\P{Ll}.* /u.test(second))
    ? cut(1, true)
    : undefined;
}

/**
 * The parts of each of a folder's names. A dash between spaces always parts them. A bare hyphen belongs to its word, as
 * in `Re-Hash`, unless what is before it is an artist, or the folder's names are all made that way.
 */
export function splitNames(names: readonly Words[], isArtist: (name: string) => boolean): Parts[] {
  const all = withoutGroup(names);
  const pieces = all.map(({ text }) => (text.includes(DASH) || !text.includes('-') ? [] : atHyphens(text)));
  const hyphened = pieces.filter((own) => own.length > 1);
  const byFirst = groupBy(hyphened, ([first]) => nameKey(first!));
  const folder: Hyphened = {
    areSlugs:
      byFirst.size > 1 && hyphened.length >= all.length / 2 && all.every(({ text }) => /^[a-z\d'()-]*$/.test(text)),
    areMost: hyphened.length > 1 && hyphened.length >= all.length * 0.7,
    count: hyphened.length,
    byFirst,
  };
  return (
    (folder.areMost ? undefined : allAfterArtist(all, isArtist)) ??
    all.map((words, n) => {
      if (words.text.includes(DASH)) return { parts: atDashes(words.text), isDoubtful: false };
      return (pieces[n]!.length > 1 && atHyphen(pieces[n]!, words, folder, isArtist)) || withoutDash(words, isArtist);
    })
  );
}
