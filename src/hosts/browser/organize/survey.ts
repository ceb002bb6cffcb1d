import type { Plan } from '../../../changes/types.js';
import type { MovePreview } from '../../../paths/types.js';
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

  private select(view: View): readonly (Entry | Row)[] {
    if (view.kind === 'tree') return (this.tree ??= new FolderTree(this.entries)).rows(new Set(view.toggled));
    const { filter, rule } = view;
    return this.entries.filter(
      (entry) => (filter === 'all' || filterOf(entry) === filter) && (rule === undefined || entry.rule === rule),
    );
  }
}

/** The plan has the last word: the disk may hold a track back, or change its number. Other files follow their track. */
function entriesOf({ moves }: MovePreview, { steps, notes }: Plan): Entry[] {
  const planned = new Map<number, string>();
  const followers = new Map<number | undefined, Entry[]>();
  const asked = new Set(moves.map(({ id }) => id));
  for (const step of steps) {
    if (step.kind !== 'move') continue;
    const { item, follows, from, to } = step;
    if (item !== undefined && asked.has(item)) planned.set(item, to);
    else {
      const leader = follows !== undefined && asked.has(follows) ? follows : undefined;
      if (!followers.has(leader)) followers.set(leader, []);
      followers.get(leader)!.push({ from, to, status: 'moves' });
    }
  }
  const reasons = new Map(notes.filter(({ level }) => level === 'held').map(({ item, message }) => [item, message]));
  const entries = moves.flatMap((move): Entry[] => {
    const to = planned.get(move.id);
    const isHeld = to === undefined && move.status === 'moves';
    const track: Entry = isHeld
      ? { ...move, status: 'taken', reason: reasons.get(move.id) }
      : to === undefined || to === move.to
        ? move
        : { ...move, to, status: 'moves' };
    return [track, ...(followers.get(move.id) ?? [])];
  });
  return entries.concat(followers.get(undefined) ?? []);
}

function summarize(entries: readonly Entry[], { warnings }: MovePreview, plan: Plan | undefined): Summary {
  const counts = { all: entries.length, moves: 0, held: 0, stays: 0, others: 0 };
  const byRule = new Map<string, number>();
  let clashes = 0;
  for (const entry of entries) {
    counts[filterOf(entry)]++;
    if (entry.status === 'collides' || entry.status === 'taken') clashes++;
    if (entry.rule !== undefined) byRule.set(entry.rule, (byRule.get(entry.rule) ?? 0) + 1);
  }
  const summary = { counts, clashes, byRule: [...byRule], warnings };
  if (!plan) return summary;
  // Notes on a track are shown in its row.
  const notes = plan.notes
    .filter(({ item, message }) => item === undefined && !warnings.includes(message))
    .map(({ path, message }) => (path && !message.includes(path) ? `${path}: ${message}` : message));
  const emptiedFolders = plan.steps.filter(({ kind }) => kind === 'prune').length;
  return { ...summary, disk: { notes: notes.slice(0, NOTES_SHOWN), noteCount: notes.length, emptiedFolders } };
}
