import { mapAll } from '../../changes/helpers.js';
import type { FileSystem } from '../../platform/file-system.js';
import { groupBy } from '../../util/group-by.js';
import { dirname, foldPath } from '../../util/path.js';
import type { Converter } from './converter.js';

export interface CoverFile {
  /** A track of its album. */
  id: number;
  /** That track's file. */
  from: string;
  path: string;
}

/** With `copy_album_art`: where the covers go, beside tracks that are at these paths. A folder gets one at most. */
export async function coverFiles(
  { context: { library }, settings, tagging }: Converter,
  tracks: readonly { id: number; path: string }[],
  names: Pick<FileSystem, 'legalName'>,
): Promise<CoverFile[]> {
  if (!settings.copy_album_art) return [];
  const legalName = (name: string): string => names.legalName(name);
  const folders = groupBy(tracks, ({ path }) => foldPath(dirname(path)));
  const found = await mapAll(folders.values(), async (inFolder) => {
    const { id, path } = inFolder[0]!;
    const item = library.item(id);
    const album = item?.album();
    // An album whose cover cannot be read has none to copy.
    const ending = album && (await tagging.coverExtension(album).catch(() => undefined));
    if (!item || !album || !ending) return [];
    return [
      {
        id,
        from: item.path,
        path: library.paths.artDestination(album.id, dirname(path), ending, { legalName }),
      },
    ];
  });
  return found.flat();
}
