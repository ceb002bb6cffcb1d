import type { Plan } from '../../../changes/types.js';
import { toMessage } from '../../../i18n/message.js';
import type { MovePreview } from '../../../library/contracts/paths.js';
import { warningsOf } from '../../../operations/organize/notes.js';
import { describeRelink } from '../../../operations/playlists/follow.js';
import { heldBack, noted } from '../../../paths/explain.js';
import { about } from '../../../util/errors.js';
import { FolderTree } from './folder-tree.js';
import type { Entry, Filter, Row, Summary, View } from './types.js';

const NOTES_SHOWN = 200;

const filterOf = ({ id, status }: Entry): Filter =>
  id === undefined ? 'others' : status === 'moves' || status === 'stays' ? status : 'held';

/** Where every matching track would go, and once the disk was looked at, the plan that takes them there. */
export class Survey {
  readonly entries: readonly Entry[];
  readonly summary: Summary;
  private tree: FolderTree | undefined;
  private lastView: [key: string, rows: readonly (Entry | Row)[]] | undefined;

  constructor(
    readonly preview: MovePreview,
    readonly plan?: Plan,
  ) {
    this.entries = plan ? entriesOf(preview, plan) : preview.moves;
    this.summary = summarize(this.entries, preview, plan);
  }

  /** A list's are entries, which saves wrapping a hundred thousand of them for the few that are shown. */
  rows(view: View): readonly (Entry | Row)[] {
    const key = JSON.stringify(view);
    if (this.lastView?.[0] !== key) this.lastView = [key, this.select(view)];
    return this.lastView[1];
  }

  held(): number[] {
    return this.entries.flatMap((entry) => (filterOf(entry) === 'held' ? entry.id! : []));
  }

  private select(view: View): readonly (Entry | Row)[] {
    if (view.kind === 'tree') return (this.tree ??= new FolderTree(this.entries)).rows(new Set(view.toggled));
    const { filter, rule } = view;
    return this.entries.filter(
      (entry) => (filter === 'all' || filterOf(entry) === filter) && (rule === undefined || entry.rule === rule),
    );
  }
}

/**
 * The plan has the last word: the disk may hold a track back, or change its number. Other files come after all the
 * tracks, so that no row shifts when they become known.
 */
function entriesOf({ moves }: MovePreview, { steps, notes }: Plan): Entry[] {
  const asked = new Set(moves.map(({ id }) => id));
  const planned = new Map<number, string>();
  const others: Entry[] = [];
  const lists = new Map(steps.flatMap((step) => (step.kind === 'relink' ? [[step.origin, step] as const] : [])));
  for (const step of steps) {
    if (step.kind !== 'move' || lists.has(step.from)) continue;
    if (step.item !== undefined && asked.has(step.item)) planned.set(step.item, step.to);
    else others.push({ from: step.from, to: step.to, status: 'moves' });
  }
  const rewritten = [...lists.values()].map((step): Entry => {
    const { origin: from, path: to } = step;
    return { from, to, status: from === to ? 'stays' : 'moves', ...noted([describeRelink(step)]) };
  });
  const reasons = new Map(notes.filter(({ level }) => level === 'held').map((note) => [note.item, note]));
  const tracks = moves.map((move): Entry => {
    const [to, reason] = [planned.get(move.id), reasons.get(move.id)];
    if (to !== undefined) return to === move.to ? move : { ...move, to, status: 'moves' };
    if (move.status !== 'moves') return move;
    return reason ? { ...move, ...heldBack('taken', toMessage(reason)) } : { ...move, to: move.from, status: 'stays' };
  });
  return tracks.concat(rewritten, others);
}

function summarize(entries: readonly Entry[], preview: MovePreview, plan: Plan | undefined): Summary {
  const counts = { all: entries.length, moves: 0, held: 0, stays: 0, others: 0 };
  const byRule = new Map<string, number>();
  let [clashes, untitled, garbled] = [0, 0, 0];
  for (const entry of entries) {
    counts[filterOf(entry)]++;
    if (entry.status === 'collides' || entry.status === 'taken') clashes++;
    if (entry.reasonMessage?.code === 'untitled') untitled++;
    if (entry.reasonMessage?.code === 'garbled') garbled++;
    if (entry.rule !== undefined) byRule.set(entry.rule, (byRule.get(entry.rule) ?? 0) + 1);
  }
  const warnings = warningsOf(preview);
  const summary = { counts, clashes, untitled, garbled, byRule: [...byRule], warnings };
  if (!plan) return summary;
  // Notes on a track are shown in its row, and those with no path are the warnings.
  const notes = plan.notes.filter(({ item, path }) => item === undefined && path !== undefined);
  const shown = notes
    .slice(0, NOTES_SHOWN)
    .map(({ path, ...note }) =>
      path && !Object.values(note.values ?? {}).includes(path) ? about(path, toMessage(note)) : toMessage(note),
    );
  const emptiedFolders = plan.steps.filter(({ kind }) => kind === 'prune').length;
  return { ...summary, disk: { notes: shown, noteCount: notes.length, emptiedFolders } };
}
