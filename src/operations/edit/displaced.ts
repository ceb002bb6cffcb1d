import type { RowChange } from '../../library/types.js';
import type { PlanningContext } from '../planning.js';
import { tracksOf } from './target.js';

/** The tracks whose destination may depend on these rows: their own, and those of their albums. */
export function tracksBehind({ library }: Pick<PlanningContext, 'library'>, rows: readonly RowChange[]): number[] {
  return [...new Set(rows.flatMap(({ kind, id, after }) => (after ? tracksOf(library, { kind, ids: [id] }) : [])))];
}

/** Notes where the tracks belong. The result tells which of them belong elsewhere by the time that it is called. */
export function watchDestinations(
  { library, files }: Pick<PlanningContext, 'library' | 'files'>,
  tracks: readonly number[],
): () => number[] {
  const moves = (): { id: number; from: string; to: string }[] => {
    const present = tracks.filter((id) => library.item(id));
    return present.length > 0 ? library.paths.planMoves(present, { legalName: files.legalName }).moves : [];
  };
  const before = new Map(moves().map(({ id, to }) => [id, to]));
  return () => moves().flatMap(({ id, from, to }) => (to !== from && to !== before.get(id) ? id : []));
}
