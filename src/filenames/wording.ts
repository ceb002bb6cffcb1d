import { anyOf } from './name-key.js';

/** Titles speak, and names seldom do: pronouns, small verbs and question words. */
const SPEECH = `i i'm i'll i've you you're your me my we we're us our it it's is are was be am can can't don't won't ain't
  let's not this that what when where why how if gonna wanna to love
  yo tú te mi eu você não meu minha que qué sin sem amor je tu moi toi pas est ich du dich mich mein nicht ist io ti non
  я ты мы не меня тебя мне тебе моя мой`;
/** What only a title carries: a guest or a version in brackets, a question, or a work's number. */
const MARKS = String.raw`[([](?:feat\.?|ft\.?|with) |(?:mix|edit|version|live|remaster(?:ed)?|cover)[)\]]|[?？]$|\b(?:op|no|bwv)\. ?\d|[我你的]|の.*[ぁ-ん]`;
const TITLE = new RegExp(`(?:^| )${anyOf(SPEECH.replaceAll("'", "['’]"))}(?:[ ,!?]|$)|${MARKS}`, 'iu');
/** Several names, or a band's. */
const CREDIT =
  /^(?:The|Los|Os) \S+s$|\S \S.* & \S| & \S+ \S| (?:feat|ft|vs)\.? |^(?:DJ|MC) |\b(?:Band|Orchestra|Quartet|Trio)$/;

const titleness = (part: string): number => (TITLE.test(part) ? 1 : 0);

/** By their words alone: more than 0 if `first - last` reads as `Title - Artist`, and less if as `Artist - Title`. */
export function backwardness(first: string, last: string): number {
  const score = titleness(first) - titleness(last);
  return score || Number(CREDIT.test(last) && !/ (?:feat|ft)\.? /.test(last)) - Number(CREDIT.test(first));
}
