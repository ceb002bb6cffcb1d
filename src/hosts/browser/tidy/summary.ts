import type { Proposal } from '../../../operations/tidy/views.js';
import { OFFER, TICKED, UNSURE, type Mask, type Snapshot } from './snapshot.js';
import type { Summary } from './types.js';

/** The tracks that a proposal puts in the trash, as it is now decided. */
export const trashedBy = ({ removes, alternatives, alternative = 0, items }: Proposal): readonly number[] =>
  removes ? (alternatives?.[alternative]?.trashes ?? items) : [];

export function summarize(snapshot: Snapshot, mask: Mask): Omit<Summary, 'rejected'> {
  const { flags, kindAt } = snapshot;
  const totals = { proposals: 0, ticked: 0, unsure: 0, tickedOffers: 0 };
  const trashed = new Set<number>();
  const kinds = snapshot.kinds.map(({ name, title, description }) => {
    return { name, title, description, proposals: 0, ticked: 0 };
  });
  for (let place = 0; place < mask.length; place++) {
    if (!mask[place]) continue;
    const kind = kinds[kindAt[place]!]!;
    kind.proposals++;
    totals.proposals++;
    if (flags[place]! & UNSURE) totals.unsure++;
    if (!(flags[place]! & TICKED)) continue;
    kind.ticked++;
    totals.ticked++;
    if (!(flags[place]! & OFFER)) continue;
    totals.tickedOffers++;
    for (const id of trashedBy(snapshot.proposals[place]!)) trashed.add(id);
  }
  const failures = snapshot.kinds.flatMap(({ title, failure }) => (failure ? { title, reason: failure } : []));
  return { ...totals, removals: trashed.size, kinds: kinds.filter(({ proposals }) => proposals > 0), failures };
}
