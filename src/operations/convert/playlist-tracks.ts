import { DiskView } from '../../changes/disk.js';
import { msg } from '../../i18n/message.js';
import { CODE_PAGES } from '../../playlists/code-pages.js';
import { entriesIn, MAX_LIST_BYTES } from '../../playlists/entries.js';
import { isListPath } from '../../playlists/formats.js';
import { listText } from '../../playlists/list-text.js';
import { ChardError } from '../../util/errors.js';
import type { OperationContext } from '../context.js';
import { Targets } from '../playlists/targets.js';

/** The tracks that a playlist names, in its order, and its entries that name none. */
export async function tracksOfPlaylist(
  { library, host, config }: OperationContext,
  list: string,
): Promise<{ ids: number[]; unknown: string[] }> {
  const file = await host.files.open(list);
  if (!isListPath(list) || file.size > MAX_LIST_BYTES) {
    throw new ChardError(
      msg('not-a-playlist', '"{path}" is no playlist that Chard reads, or is over {size} MB.', {
        path: list,
        size: MAX_LIST_BYTES / 2 ** 20,
      }),
    );
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const all = library.ids('item', 'id+');
  const tracks = library
    .column('item', 'path', all, { stored: true })
    .map((path, n) => ({ from: String(path), to: String(path), item: all[n] }));
  const targets = new Targets(tracks, new DiskView(host.files), config.directory);

  // Of the code pages that it may be in, the one that names most tracks.
  const readings = (listText(bytes, CODE_PAGES[0]!).usesCodePage ? CODE_PAGES : CODE_PAGES.slice(0, 1)).map(
    (codePage) => {
      const entries = entriesIn(list, bytes, codePage);
      return { entries, named: entries.filter((entry) => targets.namesMover(list, entry)).length };
    },
  );
  const { entries } = readings.reduce((best, reading) => (reading.named > best.named ? reading : best));
  const found = { ids: [] as number[], unknown: [] as string[] };
  for (const entry of entries) {
    const id = (await targets.linkOf(list, entry, false))?.item;
    if (id === undefined) found.unknown.push(entry);
    else found.ids.push(id);
  }
  return found;
}
