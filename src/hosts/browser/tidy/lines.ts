import type { Proposal } from '../../../operations/tidy/views.js';

/** Two tracks that get one title or number have it by chance. */
const OWN_FIELDS = new Set(['title', 'track']);
const LEAST_SHARED = 3;

const areAlike = (a: Proposal, b: Proposal): boolean =>
  a.field === b.field &&
  a.kind === b.kind &&
  a.before === b.before &&
  a.sure === b.sure &&
  a.reasons.at(-1)?.code === b.reasons.at(-1)?.code;

/** The proposals of one album, a list for each line. What its tracks share is said once, and comes first. */
export function linesOf(proposals: readonly Proposal[]): Proposal[][] {
  const lines: Proposal[][] = [];
  const byValue = new Map<unknown, Proposal[][]>();
  for (const proposal of proposals) {
    if (proposal.field === undefined || OWN_FIELDS.has(proposal.field)) continue;
    const rivals = byValue.get(proposal.after) ?? [];
    const line = rivals.find(([first]) => areAlike(first!, proposal));
    if (line) line.push(proposal);
    else {
      lines.push([proposal]);
      // Only the latest few are compared, which keeps this linear where each track has another value now.
      byValue.set(proposal.after, [lines.at(-1)!, ...rivals.slice(0, 7)]);
    }
  }
  const tracks = new Set(proposals.map(({ items }) => items[0])).size;
  const least = Math.max(2, Math.min(LEAST_SHARED, tracks));
  const shared = lines.filter(({ length }) => length >= least);
  const said = new Set<Proposal>();
  for (const line of shared) for (const proposal of line) said.add(proposal);
  return shared.concat(proposals.filter((proposal) => !said.has(proposal)).map((proposal) => [proposal]));
}
