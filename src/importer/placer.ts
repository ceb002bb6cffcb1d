import type { Note, Step } from '../changes/types.js';
import { msg, type Message } from '../i18n/message.js';
import type { Move } from '../library/contracts/paths.js';
import type { RowChange } from '../library/types.js';
import { notesOf, whyHeld } from '../operations/organize/notes.js';
import { tagFields } from '../tags/index.js';
import { isAbsolute } from '../util/path.js';
import { arrival, departure, placementFor } from './arrival.js';
import { placementOf, type ImportContext } from './context.js';
import { currentPath, withPath, type Destinations } from './destinations.js';
import type { Newcomer } from './extras.js';
import type { TaskRows, TrackRow } from './rows.js';

/** Where a track ends up, or why it is held back. */
export interface Placed {
  id: number;
  to?: string;
  problem?: Message;
}

const UNTAGGABLE = msg('untaggable', 'Chard cannot write this format, so its new tags are in the library alone.');

/** The steps that put tracks in their places, with their rows and tags. */
export class Placer {
  readonly notes: Note[] = [];
  /** Of files that the library already has in the music folder. */
  readonly ownMoves: Move[] = [];
  readonly newcomers: Newcomer[] = [];
  private readonly edits: Step[] = [];
  private readonly arrivals: Step[] = [];
  private readonly unpacking: { from: string; step: Step }[] = [];
  private readonly conversions: Step[] = [];
  /** Of the originals of converted files. */
  private readonly departures: Step[] = [];
  private readonly tags: Step[] = [];
  private readonly writable: ReadonlySet<string>;

  constructor(
    private readonly context: ImportContext,
    private readonly destinations: Destinations,
  ) {
    const { warning } = placementOf(context);
    this.writable = tagFields(context.session.plugins.tagMappings);
    for (const each of [warning ?? [], destinations.warnings].flat()) this.notes.push({ level: 'warning', ...each });
  }

  /** By kind, in the order in which they run. */
  steps(): Record<'edits' | 'arrivals' | 'tags', Step[]> {
    const unpacking = this.context.archives.inOrder(this.unpacking, ({ from }) => from).map(({ step }) => step);
    return {
      edits: this.edits,
      arrivals: [...this.arrivals, ...unpacking, ...this.conversions],
      tags: [...this.tags, ...this.departures],
    };
  }

  hold({ id, track }: TrackRow, problem: Message): Placed {
    this.notes.push({ level: 'held', ...problem, path: track.path });
    return { id, problem };
  }

  place(task: TaskRows, row: TrackRow): Placed {
    const { context } = this;
    const { track, id, change } = row;
    const from = currentPath(context, row);
    const mode = track.conversion ? 'copy' : placementFor(context, track.path);
    const move = mode === 'stay' ? undefined : this.destinations.moves.get(id);
    if (move && move.status !== 'moves' && move.status !== 'stays')
      return this.hold(row, whyHeld(move) ?? msg('no-destination', 'It has no destination.'));
    const to = move?.to ?? from;
    for (const note of move ? notesOf(move) : []) this.notes.push({ level: 'info', ...note, path: to });
    const isNew = change?.before === null;
    const isKnown = track.itemId !== undefined;
    const own = [task.album, isNew ? withPath(change, to) : change, ...row.leaves];
    const rows = own.filter((each): each is RowChange => each !== undefined);
    // For a row whose file was lost.
    const found = !isNew && !isKnown && context.session.library.editing('item', id, { path: to });

    if (move && isKnown && !isAbsolute(from)) {
      if (rows.length) this.edits.push({ kind: 'rows', rows, follows: id });
      this.writeTags(row, from, this.edits);
      if (to !== from) this.ownMoves.push(move);
      return { id, to };
    }
    if (mode === 'stay' || to === from) {
      if (found) rows.push(found);
      // Rows alone cannot fail, so an album's go in one step, with the album's own row once.
      const last = this.arrivals.at(-1);
      if (task.album && last?.kind === 'rows' && last.rows[0] === task.album)
        last.rows = [...last.rows, ...rows.slice(1)];
      else if (rows.length) this.arrivals.push({ kind: 'rows', rows });
    } else if (isKnown) this.arrivals.push({ kind: 'transfer', mode, from, to, item: id, rows });
    else if (track.conversion) {
      const { produce, deletesOriginal } = track.conversion;
      this.conversions.push({ kind: 'produce', path: to, produce, item: id, rows: found ? [...rows, found] : rows });
      if (deletesOriginal) this.departures.push(...departure(context, track.path, id));
      this.newcomers.push({ id, album: task.albumId, from: track.path, to });
    } else {
      const step = { ...arrival(context, track.path, to, mode), item: id, rows };
      if (step.kind === 'transfer') this.arrivals.push(step);
      else this.unpacking.push({ from: track.path, step: found ? { ...step, rows: [...rows, found] } : step });
      this.newcomers.push({ id, album: task.albumId, from: track.path, to });
    }
    this.writeTags(row, to, this.tags);
    return { id, to };
  }

  private writeTags({ id, tags, track }: TrackRow, path: string, phase: Step[]): void {
    if (!this.context.options.write) return;
    const entries = Object.entries(tags).filter(([field]) => this.writable.has(field) || !(field in track.original));
    if (!entries.some(([field]) => field !== 'added')) return;
    if (this.context.untaggable.has(track.path) && !track.conversion)
      this.notes.push({ level: 'warning', path, ...UNTAGGABLE });
    else phase.push({ kind: 'tags', path, tags: Object.fromEntries(entries), item: id, follows: id });
  }
}
