import type { Item } from '../library/types.js';
import type { ImportContext } from './context.js';
import { DuplicateFinder, duplicateActionsFor, keepIdentical, type DuplicateAction } from './duplicates.js';
import type { Entry } from './entry.js';
import { prepare, type Prepared } from './prepare.js';
import { providedCover } from './provided-cover.js';
import type { Queue } from './queue.js';
import { libraryTrack } from './read-source.js';
import type { Accepted } from './rows.js';
import { albumTask, singletonTasks, tasksByTags } from './tasks.js';
import type { Decision } from './types.js';

export interface Rivals {
  /** In the library: albums or tracks, each as its tracks. */
  present: Item[][];
  /** Accepted earlier in this import, and not yet placed. */
  pending: Entry[];
}

/** Carries a decision through: tags, stages, duplicates and cover. Its calls must not overlap. */
export class Decider {
  private readonly finder: DuplicateFinder;
  private readonly acceptedByKey = new Map<string | undefined, Set<Entry>>();
  private readonly covers = new WeakMap<Accepted, Promise<unknown>>();

  constructor(
    private readonly context: ImportContext,
    private readonly queue: Queue,
  ) {
    this.finder = new DuplicateFinder(context);
  }

  async decide(entry: Entry, decision: Decision, duplicates?: DuplicateAction): Promise<void> {
    const { task } = entry;
    const { options, session } = this.context;
    task.decision = decision;
    Object.assign(entry, { accepted: undefined, duplicateAction: undefined, problems: [] });
    await session.plugins.importing.events.emit('import_task_choice', { task });
    if (decision.action === 'skip') return this.queue.update(entry, { state: 'skipped' });
    if (decision.action === 'tracks' || decision.action === 'albums') {
      const split = decision.action === 'tracks' ? singletonTasks : tasksByTags;
      await this.queue.add(split(task.files, task.tracks), entry);
      return this.queue.update(entry, { state: 'replaced' });
    }
    const prepared = await prepare(this.context, task, decision);
    entry.accepted = { ...prepared, adopted: new Map(), removes: [] };
    const configured = options.duplicate_action === 'ask' ? undefined : options.duplicate_action;
    await this.resolve(entry, duplicates ?? configured ?? (options.quiet ? 'skip' : undefined));
  }

  /** Accepts the entry, unless it has duplicates and there is no `action` for them. */
  async resolve(entry: Entry, action: DuplicateAction | undefined): Promise<void> {
    const { accepted } = entry;
    if (!accepted) return;
    const { present, adopted } = await this.finder.find(accepted);
    const pending = this.pending(entry, accepted);
    accepted.adopted = adopted;
    if (present.length || pending.length) {
      if (!action) return this.queue.update(entry, { state: 'duplicate' });
      entry.duplicateAction = action;
      if (action === 'skip') return this.queue.update(entry, { state: 'skipped' });
      if (action === 'merge' && duplicateActionsFor(entry.task).includes(action))
        return this.merge(entry, { present, pending });
      if (action === 'remove') {
        accepted.removes = await keepIdentical(this.context, accepted, present.flat());
        for (const rival of pending) this.queue.update(rival, { state: 'skipped', duplicateAction: 'skip' });
      }
    }
    const key = this.finder.keyOf(accepted);
    if (key) this.acceptedByKey.set(key, (this.acceptedByKey.get(key) ?? new Set<Entry>()).add(entry));
    // A download need not hold up the next question.
    const cover = providedCover(this.context, accepted).then((found) => (accepted.cover = found));
    this.covers.set(
      accepted,
      cover.catch(() => undefined),
    );
    this.queue.update(entry, { state: 'accepted' });
  }

  async rivals(entry: Entry): Promise<Rivals> {
    const { accepted } = entry;
    if (!accepted) return { present: [], pending: [] };
    return { present: (await this.finder.find(accepted)).present, pending: this.pending(entry, accepted) };
  }

  /** What a decision would make of the entry. It is not taken. */
  async trial({ task }: Entry, decision: Decision): Promise<Accepted> {
    const prepared = await prepare(this.context, task, decision, true);
    return { ...prepared, adopted: (await this.finder.find(prepared)).adopted, removes: [] };
  }

  /** Resolves once the covers of these are known. */
  async complete(accepted: readonly Accepted[]): Promise<void> {
    await Promise.all(accepted.flatMap((each) => this.covers.get(each) ?? []));
  }

  private pending(entry: Entry, prepared: Prepared): Entry[] {
    const key = this.finder.keyOf(prepared);
    return [...(this.acceptedByKey.get(key) ?? [])].filter(
      (other) =>
        other !== entry && other.state === 'accepted' && other.accepted && this.finder.keyOf(other.accepted) === key,
    );
  }

  /** As in beets, old and new tracks become one task, which is looked up afresh. */
  private async merge(entry: Entry, { present, pending }: Rivals): Promise<void> {
    const fresh = [...pending, entry].flatMap(({ task }) => task.tracks);
    const tracks = [...present.flat().map((item) => libraryTrack(item)), ...fresh];
    const paths = [...new Set([...pending, entry].flatMap(({ task }) => task.paths))];
    await this.queue.add([{ ...albumTask(entry.task.files, tracks), paths }], entry);
    for (const merged of [...pending, entry]) this.queue.update(merged, { state: 'replaced' });
  }
}
