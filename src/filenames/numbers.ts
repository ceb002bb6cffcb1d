import { DASH } from './clean.js';
import { candidateIn, type Candidate, type Numbered } from './number-forms.js';

const BARE_INSIDE = /^(.+?)[ -](\d{2,3})(?:\.? (?:- )?|-)(.+)$/;
const TRAILING = /^(.+?)(?: - | (?=[([]))[([]?(\d\d)[)\]]?$/;

/** Whether these count along as an album's do: few are missing, and few come twice. */
function countAlong(numbers: readonly number[]): boolean {
  const distinct = new Set(numbers);
  let [least, most] = [Infinity, 0];
  for (const number of distinct) [least, most] = [Math.min(least, number), Math.max(most, number)];
  return distinct.size > 1 && most - least + 1 <= distinct.size * (distinct.size > 4 ? 5 : 2);
}

/** `101` to `112`, then `201`: the hundreds are discs. */
function splitHundreds(found: readonly Candidate[]): void {
  const long = found.filter(({ digits, disc }) => digits.length > 2 && !disc);
  const areDiscs =
    long.length === found.length &&
    long.every(({ track }) => track > 100 && track % 100 > 0 && track % 100 < 60) &&
    long.some(({ track }) => track % 100 < 10);
  const startsAtOne = areDiscs && long.some(({ track }) => track % 100 === 1);
  for (const one of long) {
    one.isPlain ||= startsAtOne;
    if (areDiscs || one.digits.length === 4) [one.disc, one.track] = [Math.floor(one.track / 100), one.track % 100];
  }
}

/** `A1`, `A2`, `B1` are tracks 1 to 3. That is sure only if none is missing. */
function countSides(sides: Candidate[]): void {
  sides.sort((a, b) => a.side! - b.side! || a.track - b.track);
  const follows = ({ side, track }: Candidate, last?: Candidate): boolean =>
    side === last?.side ? track === last!.track + 1 : side === (last?.side ?? 0) + 1 && track === 1;
  const isWhole = sides.every((one, n) => follows(one, sides[n - 1]));
  sides.forEach((one, n) => Object.assign(one, { track: n + 1, isPlain: true, reason: isWhole ? 'sides' : 'number' }));
}

/** `Ann 01 Dawn`, `Ann 02 Noon`: a number that nothing sets apart, but that counts along in every name. */
function inEveryName(texts: readonly string[]): Numbered[] | undefined {
  if (texts.length < 3) return undefined;
  for (const pattern of [BARE_INSIDE, TRAILING]) {
    if (!texts.every((text) => pattern.test(text))) continue;
    const found = texts.map((text): Numbered => {
      const [, first = '', digits, last] = pattern.exec(text)!;
      const [before, after] = last ? [first, last] : ['', first];
      return {
        before,
        after,
        track: Number(digits),
        disc: 0,
        reason: 'numbered',
        isHyphened: !text.includes(DASH),
        isBare: true,
      };
    });
    const fits =
      new Set(found.map(({ before }) => before)).size === 1 &&
      new Set(found.map(({ after }) => after)).size > 1 &&
      found.some(({ track }) => track < 10) &&
      !/\b(?:no|nr|op|part|pt|vol|episode|ep|chapter)\.?$/i.test(found[0]!.before);
    if (fits && countAlong(found.map(({ track }) => track))) return found;
  }
  return undefined;
}

const SECOND_NUMBER = /^(?:(\d\d)|[A-H]\d\d?|\d{5,})(?:\.? (?:- )?|[.-])(?=\D)/;

/** `1 01 Dawn` has a disc first. In `01 01 Dawn` and `01 A1 Dawn` the second number adds nothing. */
function secondNumbers(found: readonly Candidate[]): void {
  if (found.length < 2 || !found.every(({ after, disc }) => !disc && SECOND_NUMBER.test(`${after} `))) return;
  const areDiscs =
    found.every(({ track }) => track < 20) && found.some(({ track, after }) => track !== parseInt(after));
  for (const one of found) {
    const [whole, digits] = SECOND_NUMBER.exec(`${one.after} `)!;
    one.after = one.after.slice(whole.length);
    if (areDiscs && digits) Object.assign(one, { disc: one.track, track: Number(digits), digits, isPlain: true });
  }
}

/** `Dawn - 01`, `Noon - 02`: what differs from file to file is the title. */
function titlesBeforeNumbers(found: readonly Candidate[]): void {
  const last = found.filter(({ before, after }) => before && !after);
  if (new Set(last.map(({ before }) => before)).size < Math.max(2, last.length * 0.8)) return;
  for (const one of last) [one.before, one.after] = ['', one.before];
}

export interface NumberHints {
  /** Each file's own track number, or 0. */
  tagged: readonly number[];
  /** The folder looks like an album's, so that even a lone `12 Dawn` may be numbered. */
  isAlbum: boolean;
  isArtist(name: string): boolean;
}

/** The track number in each of a folder's names, where it has one. */
export function readNumbers(texts: readonly string[], hints: NumberHints): (Numbered | undefined)[] {
  const candidates = texts.map(candidateIn);
  const sides = candidates.filter((one): one is Candidate => !!one?.side);
  if (sides.length > 1 && sides.length >= texts.length * 0.7 && sides.some(({ track }) => track === 1))
    countSides(sides);
  const found = candidates.filter((one): one is Candidate => !!one && (!one.side || one.isPlain));
  secondNumbers(found);
  titlesBeforeNumbers(found);
  if (found.length < texts.length / 2) {
    const everywhere = inEveryName(texts);
    if (everywhere) return everywhere;
  }
  const plain = found.filter(({ isPlain }) => isPlain);
  const areMost = found.length >= texts.length * 0.6;
  if (areMost && found.length > 1) splitHundreds(found);
  const counts =
    areMost &&
    (countAlong(found.map(({ track }) => track)) || (found.length > 1 && found.every(({ isDotted }) => isDotted)));
  const width = found.find(({ digits }) => digits.startsWith('0'))?.digits.length;
  const highest = plain.reduce((most, { track }) => Math.max(most, track), texts.length);
  const places = new Set(plain.map(({ before }) => before));
  const taken = new Set(plain.map(({ before, track }) => `${track} ${before}`));

  return candidates.map((one, n) => {
    if (!one || (one.side && !one.isPlain)) return undefined;
    const tagged = hints.tagged[n];
    if (tagged === one.track) return one;
    // `Ann - 007` among other artists' songs.
    if (one.before && !one.after && !areMost) return undefined;
    const isPadded = one.digits.startsWith('0');
    if (!isPadded && !one.before && texts[n]!.includes(DASH) && hints.isArtist(texts[n]!.split(DASH, 1)[0]!) && !counts)
      return undefined;
    if (one.isPlain || (areMost && isPadded)) return one;
    if (tagged) return undefined;
    if (areMost && width === 3 && one.digits.length === 3) return one;
    if (plain.length > 0) {
      // Beside `09 Dawn`, `10 Noon` is numbered, but `7 Seas` would have been padded.
      const fits = places.has(one.before) && (counts || (one.digits.length > 1 && one.track <= highest + 15));
      if (!fits || !areMost) return fits && !one.after.includes(DASH) ? { ...one, reason: 'number' } : undefined;
      return !one.disc && taken.has(`${one.track} ${one.before}`) && one.digits.length < 2
        ? { ...one, reason: 'number' }
        : one;
    }
    if (counts) return one;
    const mayBe = hints.isAlbum && areMost && !one.before && !one.isHyphened && one.track <= 30 && one.after;
    return mayBe ? { ...one, reason: 'number' } : undefined;
  });
}
