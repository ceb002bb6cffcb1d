import { storedPath, type ImportContext } from './context.js';
import type { Accepted } from './rows.js';
import type { Cover } from './types.js';

/** The first cover that a provider has, unless the album is in the library with one already. */
export async function findCover(
  context: ImportContext,
  { task, album, adopted }: Accepted,
): Promise<Cover | undefined> {
  const { session, files, signal } = context;
  const { coverProviders } = session.plugins.importing;
  if (task.kind !== 'album' || !coverProviders.length) return undefined;

  const [known] = [...task.tracks.flatMap(({ itemId }) => itemId ?? []), ...adopted.values()];
  const artpath = known && session.library.item(known)?.album()?.stored('artpath');
  if (artpath && (await session.host.files.stat(storedPath(session, String(artpath))).catch(() => true)))
    return undefined;

  const request = { album, files, folders: task.paths, remote: task.decision?.action === 'apply', signal };
  for (const provider of coverProviders) {
    const cover = await provider.find(request);
    if (cover) return cover;
  }
  return undefined;
}
