import { ownCover } from '../operations/covers/find.js';
import type { ImportContext } from './context.js';
import type { Accepted } from './rows.js';
import type { Cover } from './types.js';

/** The first cover that a provider has, unless the album is in the library with one already. */
export async function providedCover(
  context: ImportContext,
  { task, album, adopted }: Accepted,
): Promise<Cover | undefined> {
  const { session, files, signal } = context;
  const { coverProviders } = session.plugins.importing;
  if (task.kind !== 'album' || !coverProviders.length) return undefined;

  const [known] = [...task.tracks.flatMap(({ itemId }) => itemId ?? []), ...adopted.values()];
  const existing = known && session.library.item(known)?.album();
  if (existing && (await ownCover(session.host.files, existing))) return undefined;

  const request = { album, files, folders: task.paths, remote: task.decision?.action === 'apply', signal };
  for (const provider of coverProviders) {
    const cover = await provider.find(request);
    if (cover) return cover;
  }
  return undefined;
}
