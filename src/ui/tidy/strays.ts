const STRAY_SPACES = /^ +| +$| {2,}/g;
const UNSEEN = /[^\S ]|[\p{Cc}\p{Cf}]/gu;

function shown(text: string, other: string): string {
  return text
    .replace(STRAY_SPACES, (spaces) => '␣'.repeat(spaces.length))
    .replace(UNSEEN, (unseen) => (other.includes(unseen) ? unseen : /\p{Zs}/u.test(unseen) ? '␣' : '▯'));
}

/** Both texts, with a sign for each stray space, and for each invisible character that only one of them has. */
export const withStraysShown = (before: string, after: string): [string, string] => [
  shown(before, after),
  shown(after, before),
];
