import type { Proposal } from '../../../operations/tidy/views.js';

/** One proposal, or the same one for several tracks of an album. */
export interface Line {
  type: 'change';
  key: string;
  proposals: readonly Proposal[];
}

/** Two tracks that get one title or number have it by chance. */
const OWN_FIELDS = new Set(['title', 'track']);
const LEAST_SHARED = 3;

export const lineOf = (proposal: Proposal): Line => ({ type: 'change', key: proposal.id, proposals: [proposal] });

function likenessOf({ kind, field, before, after, sure, reasons }: Proposal): string | undefined {
  if (field === undefined || OWN_FIELDS.has(field)) return undefined;
  return [kind, field, before, after, sure, reasons.at(-1)?.code].join('\0');
}

/** The proposals of one album as lines. What its tracks share is said once, and comes first. */
export function linesOf(proposals: readonly Proposal[]): Line[] {
  const alike = new Map<string, Proposal[]>();
  for (const proposal of proposals) {
    const likeness = likenessOf(proposal);
    if (likeness !== undefined && !alike.get(likeness)?.push(proposal)) alike.set(likeness, [proposal]);
  }
  const tracks = new Set(proposals.map(({ items }) => items[0])).size;
  const least = Math.max(2, Math.min(LEAST_SHARED, tracks));
  const shared = [...alike.values()].filter(({ length }) => length >= least);
  const said = new Set(shared.flat());
  return [
    ...shared.map((same): Line => ({ type: 'change', key: `shared ${same[0]!.id}`, proposals: same })),
    ...proposals.filter((proposal) => !said.has(proposal)).map(lineOf),
  ];
}
