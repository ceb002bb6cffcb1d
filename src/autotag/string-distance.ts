import { asciify } from '../templates/asciify.js';

/** Parts of a name that often differ between two spellings of it, with what a difference in them still counts for. */
const MINOR_PARTS: readonly (readonly [RegExp, number])[] = [
  [/^the /gu, 0.1],
  [/[[(]?(?:ep|single)[\])]?/gu, 0],
  [/[[(]?(?<![\p{L}\p{N}_])(?:featuring|feat|ft)[. :][^\n]+/gu, 0.1],
  [/\([^\n]*?\)/gu, 0.3],
  [/\[[^\n]*?\]/gu, 0.3],
  [/(?:, )?(?:pt\.|part) [^\n]+/gu, 0.2],
];

function editDistance(a: string, b: string): number {
  const row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 1; i <= a.length; i++) {
    let diagonal = i - 1;
    let left = i;
    for (let j = 1; j <= b.length; j++) {
      const above = row[j] ?? 0;
      left = Math.min(above + 1, left + 1, diagonal + (a[i - 1] === b[j - 1] ? 0 : 1));
      row[j] = left;
      diagonal = above;
    }
  }
  return b ? (row[b.length] ?? 0) : a.length;
}

const letters = (text: string): string =>
  asciify(text)
    .toLowerCase()
    .replace(/[^a-z0-9]/g, '');

function letterDistance(a: string, b: string): number {
  const [left, right] = [letters(a), letters(b)];
  return left === right ? 0 : editDistance(left, right) / Math.max(left.length, right.length);
}

function tidy(text: string): string {
  let tidied = text.normalize('NFC').toLowerCase();
  for (const article of ['the', 'a', 'an']) {
    if (tidied.endsWith(`, ${article}`)) tidied = `${article} ${tidied.slice(0, -article.length - 2)}`;
  }
  return tidied.replaceAll('&', 'and');
}

/** How different two names are, from 0 to 1, by beets' rules: case, accents and punctuation do not count. */
export function stringDistance(first: string | undefined, second: string | undefined): number {
  if (first === second) return 0;
  if (first === undefined || second === undefined) return 1;
  let [a, b] = [tidy(first), tidy(second)];
  let distance = letterDistance(a, b);
  let excused = 0;
  for (const [part, weight] of MINOR_PARTS) {
    const [shortA, shortB] = [a.replace(part, ''), b.replace(part, '')];
    if (shortA === a && shortB === b) continue;
    const without = letterDistance(shortA, shortB);
    if (without >= distance) continue;
    excused += weight * (distance - without);
    [a, b, distance] = [shortA, shortB, without];
  }
  return distance + excused;
}
