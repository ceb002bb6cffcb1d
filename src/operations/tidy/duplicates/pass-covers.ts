import type { Step } from '../../../changes/types.js';
import type { Album, Item } from '../../../library/types.js';
import { imageType } from '../../../tags/index.js';
import { groupBy } from '../../../util/group-by.js';
import { dirname } from '../../../util/path.js';
import type { Watch } from '../../../util/progress.js';
import type { OperationContext } from '../../context.js';
import { embeddedCover, findCover } from '../../covers/find.js';
import { embeddingSteps, planCoverFiles } from '../../covers/set.js';
import type { AlbumCover, FoundCover } from '../../covers/types.js';
import { FolderIndex } from '../../organize/folder-index.js';

interface Swap {
  spare: Item;
  kept: Item;
}

const bytesOf = async (data: Blob): Promise<Uint8Array> => new Uint8Array(await data.arrayBuffer());

/**
 * Gives the cover of a spare copy to a kept one that has none. `trashed` are the files on their way to the trash, and
 * `spared` those of them that must stay, since the kept copy shows them too.
 */
export async function passCovers(
  context: OperationContext,
  swaps: readonly { spare: number; kept: number }[],
  trashed: ReadonlySet<string>,
  { checkpoint, signal }: Watch,
): Promise<{ steps: Step[]; spared: Set<string> }> {
  const { library, host } = context;
  const [spared, asFiles, inTags] = [new Set<string>(), [] as AlbumCover[], [] as Step[]];
  if (swaps.length === 0) return { steps: [], spared };
  const index = new FolderIndex(library);
  const going = new Set(swaps.map(({ spare }) => spare));
  const hasOwnFolders = (album: Album): boolean =>
    [...new Set(album.items().map(({ path }) => dirname(path)))].every((folder) =>
      index.tracksIn(folder).every((track) => track.album === album.id || going.has(track.id)),
    );

  /** An image that lies among other music need not be this album's. */
  async function coverOf(album: Album): Promise<FoundCover | undefined> {
    const found = await findCover(context, album);
    return found?.source === 'folder' && !hasOwnFolders(album) ? undefined : found;
  }

  async function embed(tracks: readonly Item[], image: Blob): Promise<void> {
    const ids = tracks.map(({ id }) => id).filter((id) => !going.has(id));
    inTags.push(...(await embeddingSteps(context, ids, await bytesOf(image), { ifEmpty: true })));
  }

  async function passToTrack(own: readonly Swap[]): Promise<void> {
    for (const { spare, kept } of own) {
      const file = host.files.open(spare.path);
      const picture = await file.then(embeddedCover).catch(() => undefined);
      if (picture) return embed([kept], picture.data);
    }
  }

  async function passToAlbum(album: Album, own: readonly Swap[]): Promise<void> {
    const shown = await findCover(context, album);
    if (shown && trashed.has(shown.path) && shown.source !== 'tags') {
      spared.add(shown.path);
      asFiles.push({ album: album.id, cover: { path: shown.path } });
    }
    if (shown && (shown.source !== 'folder' || spared.has(shown.path) || hasOwnFolders(album))) return;
    // The picture of a stray track is not known to be an album's cover.
    const others = new Map(own.flatMap(({ spare }) => spare.album() ?? []).map((other) => [other.id, other]));
    for (const other of others.values()) {
      if (other.id === album.id) continue;
      const cover = await coverOf(other);
      const type = cover && imageType(await bytesOf(cover.data));
      if (!type) continue;
      if (!hasOwnFolders(album)) return embed(album.items(), cover.data);
      return void asFiles.push({ album: album.id, cover: { data: cover.data, extension: type.extension } });
    }
  }

  const pairs = swaps.map(({ spare, kept }) => ({ spare: library.item(spare), kept: library.item(kept) }));
  const whole = pairs.filter((pair): pair is Swap => Boolean(pair.spare && pair.kept));
  for (const own of groupBy(whole, ({ kept }) => Number(kept.stored('album_id')) || -kept.id).values()) {
    await checkpoint?.();
    signal?.throwIfAborted();
    const album = own[0]!.kept.album();
    if (album) await passToAlbum(album, own);
    // An album's cover may be in the tags of just the track that goes.
    const twins = album ? own.filter(({ spare }) => spare.stored('album_id') === album.id) : own;
    for (const same of groupBy(twins, ({ kept }) => kept.id).values()) await passToTrack(same);
  }
  const once = [...new Map(inTags.map((step) => [step.kind === 'tags' && step.item, step])).values()];
  return { steps: [...(await planCoverFiles(context, asFiles)).steps, ...once], spared };
}
