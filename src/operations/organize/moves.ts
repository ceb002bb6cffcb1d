import { labelled } from '../../changes/label.js';
import { msg } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Move, MoveOptions, MovePreview } from '../../library/contracts/paths.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { TRASH_FOLDER, basename, dirname, foldPath, isChardsName, join, relativeTo } from '../../util/path.js';
import type { PlanningContext } from '../planning.js';
import { DiskView } from '../../changes/disk.js';
import { lineOf, mapAll } from '../../changes/helpers.js';
import type { MoveStep, Note, Plan, Step } from '../../changes/types.js';
import { followMoves } from '../playlists/follow.js';
import type { MovePlanOptions } from './options.js';
import { FolderIndex } from './folder-index.js';
import { companionsOf } from './companions.js';
import { emptiedFolders } from './emptied.js';
import { holdingGarbled } from './garbled.js';
import { notesOf, warningsOf, whyHeld } from './notes.js';
import { obstaclesTo, withoutRefused, withFreeDestinations, withRespelledFolders } from './obstacles.js';

type MoveContext = Pick<PlanningContext, 'library' | 'files'>;

function notesOn(preview: MovePreview): Note[] {
  const about = (move: Move): Note[] => {
    const { id: item, from: path, status } = move;
    const reason = whyHeld(move);
    if (reason) return [{ level: 'held', item, path, ...reason }];
    return status === 'moves' ? notesOf(move).map((note) => ({ level: 'info', item, path, ...note })) : [];
  };
  const warnings = warningsOf(preview).map((warning): Note => ({ level: 'warning', ...warning }));
  return [...warnings, ...preview.moves.flatMap(about)];
}

export interface Relocation {
  preview: MovePreview;
  /** Where an album's cover belongs. */
  artPath(album: number, folder: string, ending: string): string;
  /** Where tracks and covers are once an edit's rows are stored. */
  index?: FolderIndex;
}

/** The steps that carry out a preview, given what is on disk. */
export async function relocate(
  { library, files }: MoveContext,
  { preview, artPath, index: given }: Relocation,
  { copy = false, directory = '', signal, checkpoint }: MovePlanOptions = {},
): Promise<Pick<Plan, 'steps' | 'notes'>> {
  const notes = notesOn(preview);
  const disk = new DiskView(files);
  const outside = relativeTo(library.config.directory, directory);
  const wanted = preview.moves
    .filter(({ status }) => status === 'moves' || (status === 'stays' && outside !== ''))
    .map(({ id, from, to }): MoveStep => ({ kind: 'move', item: id, from, to: join(outside, to) }))
    .filter(({ from, to }) => from !== to);
  if (wanted.length === 0) return { steps: [], notes };

  const index = given ?? new FolderIndex(library);
  const found = await withoutRefused(wanted, notes, async ({ from, to }) => {
    await checkpoint?.();
    signal?.throwIfAborted();
    if (lineOf(to).some((part) => basename(part) === TRASH_FOLDER))
      return msg('in-trash', '"{path}" lies in the trash.', { path: to });
    if (lineOf(dirname(to)).some((part) => isChardsName(basename(part))))
      return msg('in-own-folder', '"{path}" lies in a folder that Chard keeps for itself.', { path: to });
    try {
      await obstaclesTo(to, disk);
      return (await disk.find(from))?.kind === 'file'
        ? undefined
        : msg('missing', '"{path}" is not there, or cannot be seen.', { path: from });
    } catch (cause) {
      return reasonOf(cause);
    }
  });
  const tracks = await withFreeDestinations(found, disk, notes, copy);
  const companions = await companionsOf(tracks, { disk, index, notes, artPath, clutter: library.config.clutter });
  await checkpoint?.();
  signal?.throwIfAborted();
  const free = await withFreeDestinations([...tracks, ...companions], disk, notes, copy);
  const moves = await withRespelledFolders(free, disk, index, notes, copy);
  const lists = await followMoves({ library, files }, moves, { copied: copy, signal, checkpoint });
  notes.push(...lists.notes);
  if (copy) {
    const copies = moves.map((step): Step => ({ ...step, kind: 'transfer', mode: 'copy' }));
    return { steps: [...copies, ...lists.steps], notes };
  }
  const leaving = moves.map(({ from }) => from);
  const arriving = moves.map(({ to }) => to);
  const prunes = await emptiedFolders(leaving, arriving, disk, library.config.clutter);
  return { steps: [...moves, ...lists.steps, ...prunes], notes };
}

export const artPathIn =
  (library: LibraryCore, legalName: (name: string) => string): Relocation['artPath'] =>
  (album, folder, ending) =>
    library.paths.artDestination(album, folder, ending, { legalName });

function moveOptions({ library, files }: MoveContext, options: MovePlanOptions): MoveOptions {
  const { formats, numberCollisions, holdUntitled, holdGarbled = true } = options;
  const holdBack = holdGarbled ? holdingGarbled(library) : undefined;
  return { formats, numberCollisions, holdUntitled, holdBack, legalName: files.legalName };
}

/** Where the path formats put the tracks, from the library alone. */
export const previewMoves = (
  context: MoveContext,
  tracks: ArrayLike<number>,
  options: MovePlanOptions = {},
): MovePreview => context.library.paths.planMoves(tracks, moveOptions(context, options));

/** With `numberCollisions`, the names of files on disk that are no tracks count as taken too. */
export async function previewOf(
  { library, files }: MoveContext,
  look: (options: MoveOptions) => MovePreview,
  given: MovePlanOptions,
): Promise<MovePreview> {
  const options = moveOptions({ library, files }, given);
  const preview = look(options);
  if (!given.numberCollisions) return preview;
  const disk = new DiskView(files);
  const moving = preview.moves.filter(({ status }) => status === 'moves');
  if (moving.length === 0) return preview;
  const index = new FolderIndex(library);
  const folders = new Set(moving.map(({ to }) => dirname(to)));
  const listings = await mapAll(folders, async (folder) =>
    (await disk.list(folder).catch(() => [])).map(({ name }) => join(folder, name)),
  );
  const occupied = new Set(
    listings
      .flat()
      .filter((path) => !index.isTrack(path))
      .map(foldPath),
  );
  return moving.some(({ to }) => occupied.has(foldPath(to))) ? look({ ...options, occupied }) : preview;
}

export async function planMoves(
  context: MoveContext,
  tracks: string | ArrayLike<number> | MovePreview = '',
  options: MovePlanOptions = {},
): Promise<Plan> {
  const { library, files } = context;
  const { revision } = library;
  if (options.directory && !files.duplicate)
    throw new ChardError(msg('needs-node', 'Only the chard command can reach another folder.'));
  const isPreview = typeof tracks === 'object' && 'moves' in tracks;
  const preview = isPreview ? tracks : await previewOf(context, (how) => library.paths.planMoves(tracks, how), options);
  const { steps, notes } = await relocate(context, { preview, artPath: artPathIn(library, files.legalName) }, options);
  const count = steps.filter((step) => 'item' in step && step.item !== undefined).length;
  const title = options.copy
    ? msg('copy-tracks', 'Copy {count, plural, one {# track} other {# tracks}}', { count })
    : msg('move-tracks', 'Move {count, plural, one {# track} other {# tracks}}', { count });
  return { ...labelled(title), steps, notes, revision };
}

/** The plan that `planMoves` makes of these tracks, from their `previewMoves` with the same options. */
export function planPreviewed(context: MoveContext, preview: MovePreview, options: MovePlanOptions): Promise<Plan> {
  // Numbers must avoid the files that are no tracks too, so with them the tracks are named anew.
  return planMoves(context, options.numberCollisions ? preview.moves.map(({ id }) => id) : preview, options);
}

/** A plan of copies that leaves the library naming the originals. */
export const asExport = (plan: Plan): Plan => ({
  ...plan,
  steps: plan.steps.flatMap((step): Step[] => {
    if (step.kind === 'relink') return [{ ...step, links: step.links.map((link) => ({ ...link, item: undefined })) }];
    return step.kind === 'transfer' ? [{ ...step, item: undefined, artOf: undefined, rows: undefined }] : [];
  }),
});
