import { dirname, isAbsolute, join } from '../../util/path.js';
import { isClutter, type DiskView } from '../../changes/disk.js';
import { depthOf, lineOf, mapAll } from '../../changes/helpers.js';
import type { PruneStep } from '../../changes/types.js';

/** The folders inside the music folder that will hold nothing but clutter, deepest first. */
export async function emptiedFolders(
  leaving: readonly string[],
  arriving: readonly string[],
  disk: DiskView,
  clutter: readonly string[],
): Promise<PruneStep[]> {
  const foldersAbove = (paths: readonly string[]): string[] => [
    ...new Set([...new Set(paths.map(dirname))].flatMap(lineOf)),
  ];
  const filled = new Set(foldersAbove(arriving));
  const candidates = foldersAbove(leaving)
    .filter((folder) => !isAbsolute(folder) && !filled.has(folder))
    .sort((a, b) => depthOf(b) - depthOf(a));
  const listings = await mapAll(candidates, (folder) => disk.list(folder));
  const gone = new Set(leaving);
  return candidates.flatMap((path, n): PruneStep[] => {
    if (!listings[n]?.every((entry) => gone.has(join(path, entry.name)) || isClutter(entry, clutter))) return [];
    gone.add(path);
    return [{ kind: 'prune', path }];
  });
}
