import { ChardError } from '../util/errors.js';
import type { Watch } from '../util/progress.js';
import type { ChangeContext } from './actions/action.js';
import { compile } from './compile.js';
import { StalePlanError } from './errors.js';
import { summaryOf, type BatchRecord } from './journal.js';
import type { Wave } from './operations.js';
import { Runner } from './runner.js';
import { staleness, type EditClock } from './staleness.js';
import type { ApplyOptions, Batch, Outcome, Plan, Run, Turn } from './types.js';
import { Turns } from './turns.js';

interface Job {
  batch: BatchRecord;
  run: Run;
  /** New ones, to be run alone. */
  waves?: Wave[];
}

const nothingDone = (): Outcome => ({ done: 0, problems: [], cancelled: false });

export function nextToUndo(batches: readonly BatchRecord[]): BatchRecord {
  // One that undo could not wholly take back is passed over, or it would block all before it.
  const batch = batches.find(
    ({ applied, open, lastRun, failed }) => open || (applied > 0 && !(lastRun === 'undo' && failed)),
  );
  if (!batch) throw new ChardError('There is nothing to undo.');
  return batch;
}

export function nextToRedo(batches: readonly BatchRecord[]): BatchRecord {
  const lastApplied = Math.max(...batches.map(({ appliedTurn }) => appliedTurn));
  const [batch] = batches
    .filter(({ lastRun, open, turn }) => turn > lastApplied && (lastRun === 'undo' || (lastRun === 'redo' && open)))
    .sort((a, b) => b.turn - a.turn);
  if (!batch) throw new ChardError('There is nothing to redo.');
  return batch;
}

/** Runs batches in turn, and keeps their history. */
export class Batches {
  private readonly turns = new Turns(() => this.settle());
  private queued = 0;
  private running: number | undefined;
  /** The batch whose events are being told. */
  private announcing: number | undefined;
  readonly listeners = new Set<() => void>();

  constructor(
    private readonly place: ChangeContext,
    private readonly clock: EditClock,
  ) {}

  get busy(): boolean {
    return this.queued > 0 || this.place.journal.batches().some(({ doubt }) => doubt !== undefined);
  }

  history(): Batch[] {
    return this.place.journal.batches().map((batch) => summaryOf(batch, batch.id === this.running));
  }

  exclusive<Result>(work: (turn: Turn) => Promise<Result>): Promise<Result> {
    return this.turns.take(work);
  }

  private async settle(): Promise<void> {
    for (const batch of this.place.journal.batches()) {
      if (batch.doubt === undefined) continue;
      // A folder that is out of reach must not be taken for one whose files are gone.
      await this.place.files.list('');
      await new Runner(this.place, batch).settle();
      this.changed();
    }
  }

  async apply(plan: Plan, options: ApplyOptions = {}): Promise<Outcome> {
    if (plan.steps.length === 0) return nothingDone();
    const { place } = this;
    const joins = options.batch ?? this.announcing;
    return this.perform(options, async () => {
      if (!place.files.writable && plan.steps.some(({ kind }) => kind !== 'rows')) {
        throw new ChardError('This folder is open for reading only, so its files cannot be changed.');
      }
      const problems = await staleness(plan, place, this.clock);
      if (problems.length > 0) throw new StalePlanError(problems);
      const earlier = joins === undefined ? undefined : place.journal.find(joins);
      const batch = earlier?.lastRun === 'apply' && !earlier.open ? earlier : place.journal.blank(plan.label);
      const waves = await compile(plan.steps, place, batch);
      if (waves.length === 0) return undefined;
      await place.journal.saveBytes();
      return { batch, run: 'apply', waves };
    });
  }

  replay(choose: () => BatchRecord, run: Run | undefined, watch: Watch = {}): Promise<Outcome> {
    return this.perform(watch, async () => {
      const batch = choose();
      if (run === 'undo' && batch.applied === 0 && !batch.open) {
        throw new ChardError(`"${batch.label}" is not in effect, so there is nothing to undo.`);
      }
      if (run === 'redo' && batch.lastRun === 'apply') throw new ChardError(`"${batch.label}" has not been undone.`);
      return { batch, run: run ?? batch.lastRun };
    });
  }

  private async perform(watch: Watch, choose: () => Promise<Job | undefined>): Promise<Outcome> {
    if (this.place.announcer.isHoldingRun) {
      throw new ChardError('A change cannot begin while another waits for a plugin. Listen to a later event.');
    }
    this.queued++;
    const result = await this.exclusive(async () => {
      const job = await choose();
      return job && { job, runner: await this.runJob(job, watch) };
    }).finally(() => this.queued--);
    if (!result) return nothingDone();

    const { job, runner } = result;
    const goal = job.run === 'undo' ? 'undone' : 'done';
    const done = [...new Set(runner.completed)].filter(({ state }) => state === goal);
    if (job.run === 'apply') {
      const outer = this.announcing;
      this.announcing = job.batch.id;
      await this.place.announcer.afterwards(done, runner.removed).finally(() => (this.announcing = outer));
    }
    return {
      batch: summaryOf(this.place.journal.find(job.batch.id) ?? job.batch),
      done: done.filter((step) => !step.idle && !(step.kind === 'move' && step.parks)).length,
      problems: runner.problems,
      cancelled: runner.cancelled,
    };
  }

  private async runJob({ batch, run, waves }: Job, watch: Watch): Promise<Runner> {
    const { library, journal } = this.place;
    const runner = new Runner(this.place, batch, watch);
    const firstWave = waves ? batch.waves : 0;
    library.transaction(() => {
      runner.append(waves ?? []);
      journal.begin(batch, run);
    });
    this.running = batch.id;
    try {
      await runner.run(firstWave);
      await journal.trim();
    } finally {
      this.running = undefined;
      this.changed();
    }
    return runner;
  }

  private changed(): void {
    for (const listener of [...this.listeners]) listener();
  }
}
