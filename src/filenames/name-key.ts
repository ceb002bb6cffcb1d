const NOT_ASCII = /[^ -~]/;

function keyOf(name: string): string {
  const lower = name.toLowerCase();
  const bare = lower.replace(/^the[ _]|, the$|[ _]and[ _]/g, '');
  // Marks stay outside Latin, where they tell words apart.
  const key = NOT_ASCII.test(bare)
    ? bare.normalize('NFKD').replace(/(?<=[a-z])\p{M}+|[^\p{L}\p{M}\p{N}]+/gu, '')
    : bare.replace(/[^a-z0-9]+/g, '');
  return key || lower;
}

/** A folder's few names are asked about again and again. */
const recent = new Map<string, string>();

/** Equal for a name and what a path makes of it: `The Zoë & Bo` and `zoe_and_bo`. */
export function nameKey(name: string): string {
  let key = recent.get(name);
  if (key !== undefined) return key;
  if (recent.size > 500) recent.clear();
  recent.set(name, (key = keyOf(name)));
  return key;
}

export const sameName = (a: string | undefined, b: string | undefined): boolean =>
  !!a && !!b && (a === b || nameKey(a) === nameKey(b));

const GUESTS = /\s*[,;、]|\s+[([]?(?:feat\.?|featuring|ft\.?|with|vs\.?|x|&|and)\s/i;

export const artistsIn = (credit: string): string[] => credit.split(GUESTS);

/** `Ann`, for `Ann feat. Bo`. */
export const firstArtist = (credit: string): string => credit.split(GUESTS, 1)[0]!;

/** A list of words as a pattern's alternatives. An underscore stands for any gap, or none. */
export const anyOf = (words: string): string =>
  `(?:${words.trim().replace(/\s+/g, '|').replaceAll('_', '[\\s\\x5f-]?')})`;
