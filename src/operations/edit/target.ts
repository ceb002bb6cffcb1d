import type { ModelKind } from '../../library/fields.js';
import type { LibraryView } from '../../library/types.js';

/** These tracks, or the tracks of these albums. Those that are gone are left out. */
export function tracksOf(library: LibraryView, { kind, ids }: { kind: ModelKind; ids: readonly number[] }): number[] {
  if (kind === 'item') return ids.filter((id) => library.item(id));
  return ids.flatMap((id) => library.album(id)?.items() ?? []).map(({ id }) => id);
}
