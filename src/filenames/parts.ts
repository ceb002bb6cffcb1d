import { groupBy } from '../util/group-by.js';
import { DASH } from './clean.js';
import { nameKey } from './name-key.js';

/** A name, or what follows its number. */
export interface Words {
  readonly text: string;
  readonly isSquashed: boolean;
  readonly isHyphened: boolean;
}

export interface Parts {
  readonly parts: string[];
  /** It was cut at a bare hyphen on weak grounds. */
  readonly isDoubtful: boolean;
}

const OUTSIDE_BRACKETS = String.raw`(?![^([（]*[)\]）])`;
const AT_DASH = new RegExp(DASH + OUTSIDE_BRACKETS);
const AT_HYPHEN = new RegExp(`(?<=[^ -])-(?=[^ -])${OUTSIDE_BRACKETS}`);
const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}]/u;

export const atDashes = (text: string): string[] => (text.includes(DASH) ? text.split(AT_DASH).filter(Boolean) : text ? [text] : []);
export const atHyphens = (text: string): string[] => text.split(AT_HYPHEN);

/** `ann-dawn-grp`, `ann-noon-grp`: all end with the name of the group that ripped them. */
function withoutGroup(all: readonly Words[]): readonly Words[] {
  const suffix = /(?<=\S)-[\p{L}\d]{2,12}$/u.exec(all[0]?.text ?? '')?.[0];
  const isShared = suffix && all.length > 1 && all.every(({ text }) => text.endsWith(suffix) && (text.includes(DASH) || atHyphens(text).length > 2));
  if (isShared) return all.map((words) => ({ ...words, text: words.text.slice(0, -suffix.length) }));
  // Or each with its own checksum.
  return all.map((words) => (words.isHyphened ? { ...words, text: words.text.replace(/-(?=[a-f]*\d)[0-9a-f]{8}$/, '') } : words));
}

/**
 * The parts of each of a folder's names. A dash between spaces always parts them. A bare hyphen belongs to its word, as
 * in `Re-Hash`, unless what is before it is an artist, or the folder's names are all made that way.
 */
export function splitNames(names: readonly Words[], isArtist: (name: string) => boolean): Parts[] {
  const all = withoutGroup(names);
  const pieces = all.map(({ text }) => (text.includes(DASH) || !text.includes('-') ? undefined : atHyphens(text)));
  const hyphened = pieces.filter((one): one is string[] => !!one && one.length > 1);
  const areMost = hyphened.length > 1 && hyphened.length >= all.length * 0.8;
  const byFirst = groupBy(hyphened, ([first]) => nameKey(first!));

  return all.map(({ text, isSquashed, isHyphened }, n) => {
    const own = pieces[n];
    if (!own || own.length < 2) return { parts: atDashes(text), isDoubtful: false };
    const cut = (at: number, isDoubtful: boolean): Parts => ({ parts: [own.slice(0, at).join('-'), own.slice(at).join('-')], isDoubtful });
    // An artist may have a hyphen too.
    const known = [2, 1].find((at) => at < own.length && isArtist(own.slice(0, at).join('-')));
    const isLong = own[0]!.includes(' ') || UNSPACED_SCRIPT.test(own[0]!);
    if (known && (areMost || isSquashed || isHyphened || isLong)) return cut(known, false);
    const isLower = text === text.toLowerCase();
    const isShared = byFirst.get(nameKey(own[0]!))!.length > 1;
    if (areMost && (isSquashed || isHyphened || isLong || (hyphened.length > 2 && !isShared))) {
      const isClear = isShared ? isSquashed || isHyphened : hyphened.length > 3 && own.length === 2;
      // A web address has hyphens for all its spaces.
      if (own.length < 5 || isSquashed) return cut(1, !isClear);
    }
    if (own.length === 2 && isSquashed && isLower) return cut(1, true);
    if (own.length === 2 && !isHyphened && isLong && !/^\d/.test(own[1]!) && (own[1]!.includes(' ') || UNSPACED_SCRIPT.test(own[1]!)) && /^\P{Ll}/u.test(own[1]!) && (UNSPACED_SCRIPT.test(own[0]!) || own[0]!.split(' ').length > 2)) return cut(1, true);
    if (own.length > 3 && isLower && !text.includes(' ')) return { parts: [own.join(' ')], isDoubtful: true };
    return { parts: [text], isDoubtful: false };
  });
}
