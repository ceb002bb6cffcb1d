import type { LibraryCore } from '../../library/library-core.js';
import type { Move, MoveOptions, MovePreview } from '../../library/contracts/paths.js';
import { countOf } from '../../util/count.js';
import { ChardError, messageOf } from '../../util/errors.js';
import { TRASH_FOLDER, basename, dirname, foldPath, join, relativeTo } from '../../util/path.js';
import type { PlanningContext } from '../planning.js';
import { DiskView } from '../../changes/disk.js';
import { lineOf, mapAll } from '../../changes/helpers.js';
import type { MoveStep, Note, Plan, Step } from '../../changes/types.js';
import type { MovePlanOptions } from './options.js';
import { Census } from './census.js';
import { companionsOf } from './companions.js';
import { emptiedFolders } from './emptied.js';
import { obstaclesTo, sift, withFreeDestinations, withRespelledFolders } from './obstacles.js';

function notesOn({ moves, warnings }: MovePreview): Note[] {
  const about = ({ id: item, from: path, reason, notes = [], status }: Move): Note[] => [
    ...(reason ? [{ level: 'held' as const, item, path, message: reason }] : []),
    ...(status === 'moves' ? notes.map((message) => ({ level: 'info' as const, item, path, message })) : []),
  ];
  return [...warnings.map((message) => ({ level: 'warning' as const, message })), ...moves.flatMap(about)];
}

export interface Relocation {
  preview: MovePreview;
  /** Where an album's cover belongs. */
  artPath(album: number, folder: string, ending: string): string;
  /** Each track's album, where an edit is about to change that. */
  albums?: ReadonlyMap<number, number | null>;
}

/** The steps that carry out a preview, given what is on disk. */
export async function relocate(
  { library, files }: PlanningContext,
  { preview, artPath, albums }: Relocation,
  { copy = false, directory = '', signal }: MovePlanOptions = {},
): Promise<Pick<Plan, 'steps' | 'notes'>> {
  const notes = notesOn(preview);
  const disk = new DiskView(files);
  const outside = relativeTo(library.config.directory, directory);
  const wanted = preview.moves
    .filter(({ status }) => status === 'moves' || (status === 'stays' && outside !== ''))
    .map(({ id, from, to }): MoveStep => ({ kind: 'move', item: id, from, to: join(outside, to) }))
    .filter(({ from, to }) => from !== to);
  if (wanted.length === 0) return { steps: [], notes };

  const census = new Census(library, albums);
  const found = await sift(wanted, notes, async ({ from, to }) => {
    signal?.throwIfAborted();
    if (lineOf(to).some((part) => basename(part) === TRASH_FOLDER)) return `"${to}" lies in the trash.`;
    try {
      await obstaclesTo(to, disk);
      return (await disk.find(from))?.kind === 'file' ? undefined : `"${from}" is not there, or cannot be seen.`;
    } catch (cause) {
      return messageOf(cause);
    }
  });
  const tracks = await withFreeDestinations(found, disk, notes, copy);
  const companions = await companionsOf(tracks, { disk, census, notes, artPath, clutter: library.config.clutter });
  signal?.throwIfAborted();
  const free = await withFreeDestinations([...tracks, ...companions], disk, notes, copy);
  const moves = await withRespelledFolders(free, disk, census, notes, copy);
  if (copy) return { steps: moves.map((step): Step => ({ ...step, kind: 'transfer', mode: 'copy' })), notes };
  const leaving = moves.map(({ from }) => from);
  const arriving = moves.map(({ to }) => to);
  return { steps: [...moves, ...(await emptiedFolders(leaving, arriving, disk, library.config.clutter))], notes };
}

export const artPathIn =
  (library: LibraryCore, legalName: (name: string) => string): Relocation['artPath'] =>
  (album, folder, ending) =>
    library.paths.artDestination(album, folder, ending, { legalName });

/** With `numberCollisions`, the names of files on disk that are no tracks count as taken too. */
export async function previewOf(
  { library, files }: PlanningContext,
  look: (options: MoveOptions) => MovePreview,
  { formats, numberCollisions }: MovePlanOptions,
): Promise<MovePreview> {
  const options = { formats, numberCollisions, legalName: files.legalName };
  const preview = look(options);
  if (!numberCollisions) return preview;
  const disk = new DiskView(files);
  const moving = preview.moves.filter(({ status }) => status === 'moves');
  if (moving.length === 0) return preview;
  const census = new Census(library);
  const folders = new Set(moving.map(({ to }) => dirname(to)));
  const listings = await mapAll(folders, async (folder) =>
    (await disk.list(folder).catch(() => [])).map(({ name }) => join(folder, name)),
  );
  const occupied = new Set(
    listings
      .flat()
      .filter((path) => !census.isTrack(path))
      .map(foldPath),
  );
  return moving.some(({ to }) => occupied.has(foldPath(to))) ? look({ ...options, occupied }) : preview;
}

export async function planMoves(
  context: PlanningContext,
  tracks: string | ArrayLike<number> | MovePreview = '',
  options: MovePlanOptions = {},
): Promise<Plan> {
  const { library, files } = context;
  const { revision } = library;
  if (options.directory && !files.duplicate) throw new ChardError('Only the chard command can reach another folder.');
  const isPreview = typeof tracks === 'object' && 'moves' in tracks;
  const preview = isPreview ? tracks : await previewOf(context, (how) => library.paths.planMoves(tracks, how), options);
  const { steps, notes } = await relocate(context, { preview, artPath: artPathIn(library, files.legalName) }, options);
  const count = steps.filter((step) => 'item' in step && step.item !== undefined).length;
  return { label: `${options.copy ? 'Copy' : 'Move'} ${countOf(count, 'track')}`, steps, notes, revision };
}
