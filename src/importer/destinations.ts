import { albumFolder, folderAboveDiscs } from '../albums/disc-folders.js';
import { textOf } from '../autotag/values.js';
import type { Message } from '../i18n/message.js';
import type { RowChange } from '../library/types.js';
import type { Move } from '../library/contracts/paths.js';
import { warningsOf } from '../operations/organize/notes.js';
import { isPassedOver } from '../operations/refresh/walk.js';
import type { FileSystem } from '../platform/file-system.js';
import { mapAhead } from '../util/map-ahead.js';
import { basename, dirname, extension, foldPath, isAbsolute, join, withoutExtension } from '../util/path.js';
import { withoutArchiveEnding } from './archives/open.js';
import { placementFor } from './arrival.js';
import { storedPath, type ImportContext } from './context.js';
import { readableNames } from './garbled.js';
import type { TaskRows, TrackRow } from './rows.js';

export interface Destinations {
  /** By track id. */
  moves: Map<number, Move>;
  /** By album id, for the albums that bring a cover. */
  covers: Map<number, string>;
  /** What is on disk in the folders that files go to, by `foldPath`. */
  present: Map<string, string>;
  warnings: Message[];
}

/** Where a track's file is now, as the library would store it. A second folder is given a place outside the library. */
export function currentPath({ session, source }: ImportContext, { track, id }: TrackRow): string {
  if (track.itemId !== undefined) return session.library.item(id)?.path ?? track.path;
  // A converted file is nowhere yet, so it is never at its destination.
  if (track.conversion) return `/converted/${withoutExtension(track.path)}${track.conversion.extension}`;
  return source ? `/${source.name}/${track.path}` : storedPath(session, track.path);
}

export const withPath = (change: RowChange, path: string): RowChange => ({
  ...change,
  after: { ...change.after, path },
});

function rehearsalRows(context: ImportContext, tasks: readonly TaskRows[]): RowChange[] {
  const { library } = context.session;
  const placed = (row: TrackRow): (RowChange | undefined)[] => {
    const path = currentPath(context, row);
    if (row.change?.before === null) return [withPath(row.change, path)];
    return [row.change, library.editing('item', row.id, { path })];
  };
  const tracks = tasks.flatMap((task) => task.tracks);
  const moved = new Set(tracks.map(({ id }) => id));
  const emptied = tracks
    .flatMap(({ leaves }) => leaves)
    .filter(({ id }) =>
      library
        .album(id)
        ?.items()
        .every((item) => moved.has(item.id)),
    )
    .filter(({ id }) => !tasks.some(({ albumId }) => albumId === id));
  return [
    ...library.removingItems(tasks.flatMap(({ accepted }) => accepted.removes)),
    ...new Set(tasks.map(({ album }) => album)),
    ...tracks.flatMap(placed),
    ...new Map(emptied.map((change) => [change.id, change])).values(),
  ].filter((change) => change !== undefined);
}

const isUntitled = ({ track }: TrackRow): boolean => !textOf(track.values.title).trim();

/** For the paths alone: new files with no tags at all keep their folder's name, as their album's. */
function namesOfFolders({ source }: ImportContext, tasks: readonly TaskRows[]): RowChange[] {
  return tasks.flatMap(({ album, tracks }) => {
    const [first] = tracks;
    if (!first || album?.before !== null || album.after?.album || !tracks.every(isUntitled)) return [];
    const name = withoutArchiveEnding(basename(albumFolder(dirname(first.track.path)))) || (source?.name ?? '');
    return [album, ...tracks.flatMap(({ change }) => change ?? [])].map((row) => ({
      ...row,
      before: {},
      after: { album: name },
    }));
  });
}

/** A file's name is all that is known of an untitled track, so it goes to its folder under that name. So does a garbled one. */
function keepNames(
  context: ImportContext,
  tracks: readonly TrackRow[],
  moves: ReadonlyMap<number, Move>,
  occupied: readonly string[],
  garbled: ReadonlySet<number>,
): void {
  const nameless = tracks.filter((row) => isUntitled(row) || garbled.has(row.id));
  const untitled = new Map(nameless.map((row) => [row.id, currentPath(context, row)]));
  if (!untitled.size) return;
  const { host, config } = context.session;
  const others = [...moves.values()].filter(({ id }) => !untitled.has(id)).map(({ to }) => to);
  const taken = new Set([...occupied, ...others].map(foldPath));
  for (const [id, from] of untitled) {
    const move = moves.get(id);
    if (!move || move.status === 'failed') continue;
    const ending = extension(from);
    const own = basename(from).slice(0, basename(from).length - ending.length);
    // A scan must find it again.
    const stem = isPassedOver(own + ending, config) ? own.replace(/^\./, '_') : own;
    const numbered = (n: number): string =>
      join(dirname(move.to), host.files.legalName(`${stem}${n ? `.${n}` : ''}${ending}`));
    let n = 0;
    while (numbered(n) !== from && taken.has(foldPath(numbered(n)))) n++;
    const to = numbered(n);
    taken.add(foldPath(to));
    Object.assign(move, { to, status: to === from ? 'stays' : 'moves', notes: undefined, noteMessages: undefined });
  }
}

async function listFiles(files: FileSystem, folders: ReadonlySet<string>): Promise<Map<string, string>> {
  const present = new Map<string, string>();
  // A folder that cannot be listed is most often not there yet. Otherwise the step into it fails, and says why.
  const list = async (folder: string): Promise<string[]> =>
    (await files.list(folder).catch(() => [])).map(({ name }) => join(folder, name));
  for await (const paths of mapAhead(folders, 16, list)) for (const path of paths) present.set(foldPath(path), path);
  return present;
}

/** Where the path formats put these tracks once they are in the library. A name that is taken gets a number. */
export async function findDestinations(context: ImportContext, tasks: readonly TaskRows[]): Promise<Destinations> {
  const { library, host } = context.session;
  const legalName = (name: string): string => host.files.legalName(name);
  const tracks = tasks.flatMap((task) => task.tracks);
  const allStay = tracks.every(({ track }) => !track.conversion && placementFor(context, track.path) === 'stay');
  if (allStay && !tasks.some(({ accepted }) => accepted.cover)) {
    return { moves: new Map(), covers: new Map(), present: new Map(), warnings: [] };
  }
  const arrived = [...rehearsalRows(context, tasks), ...namesOfFolders(context, tasks)];
  const garbled = readableNames(library, tracks, arrived);
  const rows = [...arrived, ...garbled.rows];

  const look = (occupied: readonly string[]): Omit<Destinations, 'present'> => {
    const ids = tracks.map(({ id }) => id);
    const preview = library.paths.planMoves(ids, { legalName, numberCollisions: true, holdUntitled: false, occupied });
    const moves = new Map(preview.moves.map((move) => [move.id, move]));
    keepNames(context, tracks, moves, occupied, garbled.ids);
    const covers = new Map<number, string>();
    for (const { accepted, albumId, tracks } of tasks) {
      const { cover } = accepted;
      const first = moves.get(tracks[0]?.id ?? 0);
      if (!cover || albumId === undefined || !first || first.status === 'failed') continue;
      const type = 'path' in cover ? extension(cover.path).toLowerCase() : cover.extension;
      covers.set(
        albumId,
        library.paths.artDestination(albumId, folderAboveDiscs(dirname(first.to)), type, { legalName }),
      );
    }
    return { moves, covers, warnings: [...warningsOf(preview), ...garbled.warnings] };
  };

  const found = library.rehearse(rows, () => look([]));
  const targets = [...found.moves.values()].filter(({ to }) => !isAbsolute(to));
  const paths = [...targets.map(({ to }) => to), ...found.covers.values()].filter((path) => !isAbsolute(path));
  const present = await listFiles(host.files, new Set(paths.map(dirname)));
  for (const id of tasks.flatMap(({ accepted }) => accepted.removes)) {
    present.delete(foldPath(library.item(id)?.path ?? ''));
  }
  // The library's own files make way. A new file that is being copied does not, unless it is at its own destination.
  const leaving = new Set(tracks.filter(({ track }) => track.itemId).map((row) => foldPath(currentPath(context, row))));
  for (const { status, to } of targets) if (status === 'stays') leaving.add(foldPath(to));
  const inTheWay = (path: string): boolean => present.has(foldPath(path)) && !leaving.has(foldPath(path));
  if (!targets.some(({ status, to }) => status === 'moves' && inTheWay(to))) return { ...found, present };
  return { ...library.rehearse(rows, () => look([...present.values()].filter(inTheWay))), present };
}
