import { countOf } from '../../util/count.js';
import { groupBy } from '../../util/group-by.js';
import { dirname } from '../../util/path.js';
import type { PlanningContext } from '../planning.js';
import { DiskView } from '../../changes/disk.js';
import { mapAll } from '../../changes/helpers.js';
import type { Note, Plan, TrashStep } from '../../changes/types.js';
import { Census } from './census.js';
import { sidecarsIn } from './companions.js';
import { emptiedFolders } from './emptied.js';

export async function planRemoval(
  { library, files }: PlanningContext,
  ids: ArrayLike<number>,
  { trash = false } = {},
): Promise<Plan> {
  const { revision } = library;
  const removals = library.removingItems(Array.from(ids));
  const items = removals.filter(({ kind }) => kind === 'item');
  const label = `${trash ? 'Delete' : 'Remove'} ${countOf(items.length, 'track')}`;
  if (items.length === 0) return { label, steps: [], notes: [] };
  if (!trash) return { label, steps: [{ kind: 'rows', rows: removals }], notes: [], revision };

  const disk = new DiskView(files);
  const census = new Census(library);
  const albums = new Map(removals.filter(({ kind }) => kind === 'album').map((change) => [change.id, change]));
  const tracks = items.map((change): TrashStep => {
    // Each track carries its album, which goes with whichever is last, and comes back with whichever is first.
    const album = albums.get(Number(change.before?.album_id));
    return {
      kind: 'trash',
      item: change.id,
      path: String(change.before?.path),
      rows: album ? [change, album] : [change],
    };
  });
  const sidecars = await mapAll(
    groupBy(tracks, ({ path }) => dirname(path)),
    async ([folder, here]) => {
      const found = await sidecarsIn(folder, { disk, census });
      return here.flatMap(({ path, item }) =>
        (found.get(path) ?? []).map((sidecar): TrashStep => ({ kind: 'trash', path: sidecar, follows: item })),
      );
    },
  );
  const covers = await mapAll(albums.keys(), async (album): Promise<TrashStep[]> => {
    const path = census.ownCover(album);
    const follows = census.tracksOf(album)[0]?.id;
    return path !== undefined && (await disk.find(path)) ? [{ kind: 'trash', path, artOf: album, follows }] : [];
  });
  const unseen = await mapAll(tracks, async ({ path, item }): Promise<Note[]> => {
    const message = `"${path}" is not there, or cannot be seen. Only its entry in the library is removed.`;
    return (await disk.find(path)) ? [] : [{ level: 'warning', path, item, message }];
  });
  const steps = [...tracks, ...sidecars.flat(), ...covers.flat()];
  const leaving = steps.map(({ path }) => path);
  const prunes = await emptiedFolders(leaving, [], disk, library.config.clutter);
  return { label, steps: [...steps, ...prunes], notes: unseen.flat(), revision };
}
