import type { Proposal } from '../../../operations/tidy/views.js';
import type { Sieve } from './outline.js';
import type { Section, Snapshot } from './snapshot.js';
import type { Summary } from './types.js';

function forEach(sections: readonly Section[], isInScope: Sieve, visit: (proposal: Proposal) => void): void {
  for (const { lines } of sections)
    for (const { proposals } of lines) for (const proposal of proposals) if (isInScope(proposal)) visit(proposal);
}

/** The proposals of a scope that meet a test. */
export function select(snapshot: Snapshot, isInScope: Sieve, test: Sieve): Proposal[] {
  const found: Proposal[] = [];
  forEach(snapshot.byAlbum, isInScope, (proposal) => test(proposal) && found.push(proposal));
  return found;
}

const removalsOf = ({ alternatives, alternative = 0, items }: Proposal): number =>
  alternatives?.reduce((count, each, index) => count + (index === alternative ? 0 : each.items.length), 0) ??
  items.length;

export function summarize(snapshot: Snapshot, isInScope: Sieve): Omit<Summary, 'rejected'> {
  const totals = { proposals: 0, ticked: 0, unsure: 0, removals: 0, tickedOffers: 0 };
  const kinds = snapshot.kinds.flatMap(({ name, title, description }) => {
    const { proposals, ticked } = totals;
    forEach(snapshot.byKind.get(name) ?? [], isInScope, (proposal) => {
      totals.proposals++;
      if (!proposal.sure) totals.unsure++;
      if (!proposal.ticked) return;
      totals.ticked++;
      if (proposal.field === undefined) totals.tickedOffers++;
      if (proposal.removes) totals.removals += removalsOf(proposal);
    });
    const tally = { proposals: totals.proposals - proposals, ticked: totals.ticked - ticked };
    return tally.proposals > 0 ? { name, title, description, ...tally } : [];
  });
  const failures = snapshot.kinds.flatMap(({ title, failure }) => (failure ? { title, reason: failure } : []));
  return { ...totals, kinds, failures };
}
