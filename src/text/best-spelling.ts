import { flatCaseOf, looksStyled } from './letter-case.js';
import { differenceOf, hasTrailingArticle, withoutAccents, type Difference } from './spelling.js';

/** One spelling of a name, and how it is used. */
export interface Spelling {
  text: string;
  /** How many times somebody chose it: albums for an artist, tracks for an album. 0 if no tag has it yet. */
  votes: number;
  tracks: number;
  /** The titles beside it are as flat in case as it is, so its case says nothing. */
  isCareless: boolean;
  /** The albums that have it. */
  places: ReadonlySet<string>;
  /** The MusicBrainz id that goes with it, or `''`. */
  id: string;
}

export interface Respelling {
  to: string;
  sure: boolean;
}

const hasAccents = (text: string): boolean => {
  const lower = text.normalize().toLowerCase().replaceAll('ς', 'σ');
  return withoutAccents(lower) !== lower;
};

/** Accents and capitals are lost far more often than they are added. */
function weightOf({ text, votes, tracks, isCareless, id }: Spelling): number {
  const flat = flatCaseOf(text);
  const forCase = !flat ? 1 : isCareless ? 0.2 : looksStyled(text) ? (flat === 'lower' ? 1.15 : 1.1) : 0.45;
  const forForm = hasTrailingArticle(text) ? 0.4 : /^the /i.test(text) ? 1.05 : 1;
  return (votes + tracks / 1e4) * forCase * forForm * (hasAccents(text) ? 3.5 : 1) * (id ? 2 : 1);
}

const meet = (a: ReadonlySet<string>, b: ReadonlySet<string>): boolean => [...a].some((one) => b.has(one));

/** How many times the votes the better spelling needs to be sure. `Mana` and `Maná` may be two bands. */
function leadNeeded(difference: Difference, { text }: Spelling, isOneThing: boolean): number {
  if (difference === 'typing' || difference === 'order') return 1;
  if (isOneThing || difference === 'and') return 2;
  const isLong = /\S\s+\S/.test(text.replace(/^the /i, ''));
  if (difference === 'article') return isLong ? 3 : Infinity;
  return difference === 'spacing' || !isLong || looksStyled(text) ? 3 : 2;
}

function isSure(best: Spelling, other: Spelling, isOneThing: boolean): boolean {
  if (best.text.normalize() === other.text.normalize()) return true;
  if (!other.votes) return true;
  const difference = differenceOf(best.text, other.text);
  const [flat, otherFlat] = [flatCaseOf(best.text), flatCaseOf(other.text)];
  // However common it is, a spelling that says less may be the careless one.
  if (flat && !otherFlat && (best.isCareless || !(looksStyled(best.text) || isOneThing))) return false;
  if (hasAccents(other.text) && !hasAccents(best.text)) return false;
  if (difference === 'order' && hasTrailingArticle(best.text)) return false;
  if (difference === 'case' && other.isCareless && !flat && !looksStyled(other.text)) return best.votes >= other.votes;
  const isShared = meet(best.places, other.places);
  if (isShared && best.votes >= other.votes && best.tracks >= (isOneThing ? other.tracks + 1 : 2 * other.tracks))
    return true;
  return best.votes >= other.votes * leadNeeded(difference, other, isOneThing || isShared);
}

/**
 * What becomes of each spelling of one name but the best. With `isOneThing` they cannot be two things that are named
 * alike, as two bands can.
 */
export function respell(spellings: readonly Spelling[], isOneThing = false): Map<string, Respelling> {
  const [first, ...rest] = [...spellings].sort((a, b) => weightOf(b) - weightOf(a) || (a.text < b.text ? -1 : 1));
  const best = { ...first! };
  const to = best.text.normalize();
  const changes = new Map<string, Respelling>(to === best.text ? [] : [[best.text, { to, sure: true }]]);
  let open = rest.filter(({ id }) => !id || !best.id || id === best.id);
  // Those that join the best one vote for it, as they would in a second run.
  for (let sure; (sure = open.filter((other) => isSure(best, other, isOneThing))).length;) {
    for (const { text, votes, tracks } of sure) {
      changes.set(text, { to, sure: true });
      Object.assign(best, { votes: best.votes + votes, tracks: best.tracks + tracks });
    }
    open = open.filter(({ text }) => !changes.has(text));
  }
  for (const { text } of open) changes.set(text, { to, sure: false });
  changes.delete(to);
  return changes;
}
