import { msg } from '../i18n/message.js';
import { reasonOf } from '../util/errors.js';
import type { Watch } from '../util/progress.js';
import type { ImportContext } from './context.js';
import type { DuplicateAction } from './duplicates.js';
import { judge, leadsNowhere, type Entry } from './entry.js';
import type { ResumeMemory } from './memory.js';
import { Objections } from './objections.js';
import { STOPPED, type Queue } from './queue.js';
import type { Decision } from './types.js';

type Decide = (entry: Entry, decision: Decision, duplicates?: DuplicateAction) => Promise<void>;

const isWaiting = ({ state }: Entry): boolean => state === 'waiting';

/** Looks entries up ahead of the user, as a job, and decides those that need no question. */
export class LookUps {
  /** Settles when the look-ups that are under way have ended. */
  running?: Promise<void>;
  private readonly objections: Objections;

  constructor(
    private readonly context: ImportContext,
    private readonly queue: Queue,
    private readonly memory: ResumeMemory | undefined,
    private readonly decide: Decide,
  ) {
    this.objections = new Objections(context, queue);
  }

  /** Looks up what waits, in order. Resolves when nothing does. */
  advance(): Promise<void> {
    return (this.running ??= Promise.resolve().then(() => this.runJobs()));
  }

  /** Resolves once the entry has been looked up. One that still waits goes ahead of the others. */
  async ready(entry: Entry): Promise<void> {
    if (isWaiting(entry)) return this.examine(entry, this.context.signal);
    if (entry.state !== 'searching') return;
    await new Promise<void>((resolve) => {
      const stop = this.queue.onChange(() => {
        if (entry.state === 'searching') return;
        stop();
        resolve();
      });
    });
  }

  private async runJobs(): Promise<void> {
    const { session, options, signal } = this.context;
    const label = options.autotag ? msg('looking-up', 'Looking up') : msg('preparing-import', 'Preparing the import');
    // More entries may come while a job is ending.
    while (!signal.aborted && this.queue.entries.some(isWaiting)) {
      await session.jobs
        .run(label, (watch) => this.examineAll(watch), { signal })
        .catch(() => {
          // The job was cancelled. What it did not reach can be tried again, or decided by hand.
          for (const entry of signal.aborted ? [] : this.queue.entries.filter(isWaiting))
            this.queue.update(entry, { state: this.undecided, failures: [STOPPED] });
        });
    }
    this.running = undefined;
  }

  private async examineAll({ signal, onProgress, checkpoint }: Required<Watch>): Promise<void> {
    const { entries } = this.queue;
    for (;;) {
      await checkpoint();
      signal.throwIfAborted();
      const done = entries.findIndex(isWaiting);
      const entry = entries[done];
      if (!entry) return;
      onProgress({ done, total: entries.length, current: entry.task.paths[0] });
      await this.examine(entry, signal);
    }
  }

  private get undecided(): 'postponed' | 'asking' {
    return this.context.options.quiet && !this.context.signal.aborted ? 'postponed' : 'asking';
  }

  private async examine(entry: Entry, signal: AbortSignal): Promise<void> {
    const { options, session } = this.context;
    const { task } = entry;
    this.queue.update(entry, { state: 'searching', automatic: true });
    try {
      const objection = await this.objections.about(entry);
      if (objection === 'stop') return;
      await session.plugins.importing.events.emit('import_task_start', { task });
      const earlier = this.memory?.answer(task);
      if (earlier && !leadsNowhere(entry, earlier.decision)) {
        const { decision } = earlier;
        if (decision.action === 'apply') task.proposal = { recommendation: 'medium', candidates: [decision.match] };
        return await this.decide(entry, decision, earlier.duplicates);
      }
      if (!options.autotag) return objection ? undefined : await this.decide(entry, { action: 'asis' });
      await this.queue.lookUp(entry, options.search_ids.length ? { ids: options.search_ids } : undefined, signal);
      if (signal.aborted || objection) return;
      const verdict = (await this.queue.pluginsDecision(entry)) ?? judge(entry, options);
      if (verdict && !leadsNowhere(entry, verdict)) await this.decide(entry, verdict);
    } catch (cause) {
      entry.problems.push(reasonOf(cause));
    } finally {
      if (entry.state === 'searching') this.queue.update(entry, { state: this.undecided, automatic: false });
      if (entry.state === 'replaced') void this.advance();
    }
  }
}
