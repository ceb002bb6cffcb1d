import { labelled } from '../changes/label.js';
import type { Note, Plan, Step } from '../changes/types.js';
import { msg, type Message } from '../i18n/message.js';
import type { RowChange } from '../library/types.js';
import type { Move } from '../library/contracts/paths.js';
import { notesOf, whyHeld } from '../operations/organize/notes.js';
import { dirname, foldPath, isAbsolute } from '../util/path.js';
import { tagFields } from '../tags/index.js';
import { placementOf, storedPath, type ImportContext, type Placement } from './context.js';
import { currentPath, findDestinations, withPath, type Destinations } from './destinations.js';
import { planCovers } from './plan-covers.js';
import { rowsOf, type Accepted, type TaskRows, type TrackRow } from './rows.js';

export interface ImportPlan {
  plan: Plan;
  /** For each accepted task, in order. */
  tasks: { albumId?: number; cover?: string; tracks: { id: number; to?: string; problem?: Message }[] }[];
}

/** The steps of a plan by kind, in the order in which they run. */
type Phases = Record<'removals' | 'edits' | 'arrivals' | 'tags' | 'prunes', Step[]>;

class Planner {
  readonly phases: Phases = { removals: [], edits: [], arrivals: [], tags: [], prunes: [] };
  readonly notes: Note[] = [];
  /** Of files that the library already has in the music folder. */
  readonly ownMoves: Move[] = [];
  private readonly vacated = new Set<string>();
  private readonly mode: Placement;
  private readonly writable: ReadonlySet<string>;

  constructor(
    private readonly context: ImportContext,
    private readonly destinations: Destinations,
  ) {
    const { mode, warning } = placementOf(context);
    this.mode = mode;
    this.writable = tagFields(context.session.plugins.tagMappings);
    for (const each of [warning ?? [], destinations.warnings].flat()) this.notes.push({ level: 'warning', ...each });
  }

  /** As in beets, a duplicate's file goes only if it lies in the music folder. Its cover goes if another comes. */
  remove({ accepted: { removes, cover } }: TaskRows): void {
    const { library } = this.context.session;
    for (const item of removes.flatMap((id) => library.item(id) ?? [])) {
      const album = item.album();
      const rows = [...library.removing('item', item.id), ...(album ? library.removing('album', album.id) : [])];
      if (isAbsolute(item.path)) {
        this.phases.removals.push({ kind: 'rows', rows });
        continue;
      }
      this.phases.removals.push({ kind: 'trash', path: item.path, rows });
      this.phases.prunes.push({ kind: 'prune', path: dirname(item.path) });
      const art = String(album?.stored('artpath') ?? '');
      if (cover && this.destinations.present.has(foldPath(art))) {
        this.destinations.present.delete(foldPath(art));
        this.phases.removals.push({ kind: 'trash', path: art });
      }
    }
  }

  place(task: TaskRows, row: TrackRow): ImportPlan['tasks'][number]['tracks'][number] {
    const { track, id, change } = row;
    const from = currentPath(this.context, row);
    const move = this.mode === 'stay' ? undefined : this.destinations.moves.get(id);
    if (move && move.status !== 'moves' && move.status !== 'stays') {
      const problem = whyHeld(move) ?? msg('no-destination', 'It has no destination.');
      this.notes.push({ level: 'held', ...problem, path: track.path });
      return { id, problem };
    }
    const to = move?.to ?? from;
    for (const note of move ? notesOf(move) : []) this.notes.push({ level: 'info', ...note, path: to });
    const isNew = change?.before === null;
    const isKnown = track.itemId !== undefined;
    const own = [task.album, isNew ? withPath(change, to) : change, ...row.leaves];
    const rows = own.filter((each): each is RowChange => each !== undefined);

    if (move && isKnown && !isAbsolute(from)) {
      if (rows.length) this.phases.edits.push({ kind: 'rows', rows, follows: id });
      this.writeTags(row, from, this.phases.edits);
      if (to !== from) this.ownMoves.push(move);
    } else if (this.mode === 'stay' || to === from) {
      const found = !isNew && !isKnown && this.context.session.library.editing('item', id, { path: to });
      if (found) rows.push(found);
      // Rows alone cannot fail, so an album's go in one step, with the album's own row once.
      const last = this.phases.arrivals.at(-1);
      if (task.album && last?.kind === 'rows' && last.rows[0] === task.album)
        last.rows = [...last.rows, ...rows.slice(1)];
      else if (rows.length) this.phases.arrivals.push({ kind: 'rows', rows });
      this.writeTags(row, to, this.phases.tags);
    } else {
      const origin = isKnown ? { from } : { from: this.context.source ? track.path : from, ...this.source };
      this.phases.arrivals.push({ kind: 'transfer', mode: this.mode, ...origin, to, item: id, rows });
      this.writeTags(row, to, this.phases.tags);
      if (this.mode === 'move' && !isKnown) this.vacated.add(dirname(origin.from));
    }
    return { id, to };
  }

  /** Removes the folders that a move empties. The one that the user named stays. */
  prune(roots: readonly string[]): void {
    const { session, source } = this.context;
    const tops = roots.map((root) => (source ? root : storedPath(session, root)));
    const isInside = (folder: string): boolean => tops.some((top) => !top || folder.startsWith(`${top}/`));
    const folders = new Set<string>();
    for (let folder of this.vacated) {
      for (; folder && folder !== '/' && isInside(folder); folder = dirname(folder)) folders.add(folder);
    }
    for (const path of [...folders].sort((a, b) => b.length - a.length)) {
      this.phases.prunes.push({ kind: 'prune', path, ...this.source });
    }
  }

  private get source(): { source?: string } {
    return this.context.source ? { source: this.context.source.name } : {};
  }

  private writeTags({ id, tags, track }: TrackRow, path: string, phase: Step[]): void {
    if (!this.context.options.write) return;
    const entries = Object.entries(tags).filter(([field]) => this.writable.has(field) || !(field in track.original));
    if (!entries.some(([field]) => field !== 'added')) return;
    phase.push({ kind: 'tags', path, tags: Object.fromEntries(entries), item: id, follows: id });
  }
}

function titleOf(accepted: readonly Accepted[]): Message {
  const albums = accepted.filter(({ task }) => task.kind === 'album').length;
  const tracks = accepted.length - albums;
  if (!tracks) return msg('import', 'Import {albums, plural, one {# album} other {# albums}}', { albums });
  if (!albums) return msg('import', 'Import {tracks, plural, one {# track} other {# tracks}}', { tracks });
  return msg(
    'import',
    'Import {albums, plural, one {# album} other {# albums}} and {tracks, plural, one {# track} other {# tracks}}',
    { albums, tracks },
  );
}

/** Everything that importing these tasks will do. It changes nothing. `roots` are the paths that the user named. */
export async function planImport(
  context: ImportContext,
  accepted: readonly Accepted[],
  roots: readonly string[],
): Promise<ImportPlan> {
  const { library, changes } = context.session;
  const rows = accepted.map((each) => rowsOf(library, each));
  const destinations = await findDestinations(context, rows);
  const planner = new Planner(context, destinations);
  for (const task of rows) planner.remove(task);
  const placed = rows.map((task) => task.tracks.map((row) => planner.place(task, row)));
  planner.prune(roots);

  const { phases, notes, ownMoves: moves } = planner;
  const counts = { moves: moves.length, stays: 0, collides: 0, taken: 0, failed: 0 };
  // These bring their albums' other files along. The paths of replaced duplicates are free by then.
  const own = moves.length ? await changes.planMoves({ moves, counts, warnings: [] }) : { steps: [], notes: [] };
  const covers = await planCovers(context, rows, destinations, own.steps);
  const { removals, edits, arrivals, tags, prunes } = phases;
  return {
    plan: {
      ...labelled(titleOf(accepted)),
      steps: [removals, edits, covers.early, own.steps, arrivals, tags, covers.late, prunes].flat(),
      notes: [...notes, ...own.notes],
    },
    tasks: rows.map(({ albumId }, i) => ({ albumId, cover: covers.paths.get(albumId), tracks: placed[i] ?? [] })),
  };
}
