import { msg } from '../../../i18n/message.js';
import { createJobs } from '../../../jobs/jobs.js';
import { findProposals } from '../../../operations/tidy/find.js';
import type { Review, TidyOptions } from '../../../operations/tidy/views.js';
import type { Workspace } from '../types.js';
import { Snapshot } from './snapshot.js';

/** Keeps the proposals for the whole library in step with it, and the user's decisions from one search to the next. */
export class Finder {
  snapshot: Snapshot | undefined;
  /** Apart from the session's jobs: looking changes nothing, so it must not keep the user from leaving the folder. */
  private readonly jobs = createJobs({});
  private outdated = 0;
  private looking = 0;
  private canReadFiles = true;
  private latest: { state: string; stop: AbortController; done: Promise<void> } | undefined;

  constructor(private readonly workspace: Pick<Workspace, 'session' | 'closed'>) {}

  /** Makes the next `refresh` look again, though no row has changed. */
  outdate(): void {
    this.outdated++;
  }

  /** Resolves once `snapshot` is of the library as it was at this call, or later. */
  refresh(canReadFiles = this.canReadFiles): Promise<void> {
    // Covers and copies could not be looked at before.
    if (canReadFiles && !this.canReadFiles) this.outdate();
    this.canReadFiles = canReadFiles;
    const state = `${this.workspace.session.library.revision} ${this.outdated}`;
    if (this.latest?.state === state) return this.latest.done;
    this.latest?.stop.abort();
    const stop = new AbortController();
    const done = this.renew(stop.signal, true).catch((cause: unknown) => {
      if (stop.signal.aborted) return this.latest?.done;
      this.latest = undefined;
      throw cause;
    });
    this.latest = { state, stop, done };
    return done;
  }

  /** Adds the proposals that a quick look has put off, such as those for which many files must be opened. */
  async complete(signal: AbortSignal): Promise<void> {
    for (await this.refresh(); this.snapshot?.review.isPartial && !signal.aborted; await this.refresh()) {
      const either = AbortSignal.any([signal, this.latest!.stop.signal]);
      await this.renew(either, false).catch((cause: unknown) => {
        if (!either.aborted) throw cause;
      });
    }
  }

  /** Gives the ids of the rejections. */
  async reject(places: readonly number[]): Promise<string[]> {
    const [snapshot, wasLooking] = [this.snapshot!, this.looking > 0];
    const ids = await snapshot.reject(places);
    if (wasLooking || this.looking > 0) {
      // A look that began before this would bring them back.
      this.outdate();
      this.refresh().catch(() => undefined);
    }
    return ids;
  }

  find(options: TidyOptions): Promise<Review> {
    const { session } = this.workspace;
    return this.run(options.signal, (watch) =>
      findProposals(session, { added: [...session.plugins.added('proposals').values()], ...options, ...watch }),
    );
  }

  /** Lets other work in at each checkpoint, which throws once the work is stopped. */
  run<Result>(
    signal: AbortSignal | undefined,
    work: (watch: { signal: AbortSignal; checkpoint: () => Promise<void> }) => Promise<Result>,
  ): Promise<Result> {
    const { closed } = this.workspace;
    const options = { signal: signal ? AbortSignal.any([signal, closed]) : closed };
    const label = msg('finding-proposals', 'Looking for what to tidy');
    return this.jobs.run(
      label,
      ({ signal, checkpoint }) => work({ signal, checkpoint: () => checkpoint().then(() => signal.throwIfAborted()) }),
      options,
    );
  }

  private async renew(signal: AbortSignal, quick: boolean): Promise<void> {
    this.looking++;
    try {
      await this.adopt(await this.find({ signal, quick }), signal);
    } finally {
      this.looking--;
    }
  }

  private async adopt(review: Review, signal: AbortSignal): Promise<void> {
    await this.run(signal, async ({ checkpoint }) => {
      // The earlier proposals are still on screen, so a decision can come in at any checkpoint.
      for (;;) {
        const earlier = this.snapshot;
        const version = earlier?.version;
        if (earlier) review.carryOver(earlier.review);
        const next = await Snapshot.of(review, checkpoint);
        await next.words.addOtherPaths(this.workspace.session.library, checkpoint);
        if (earlier?.version === version) return void (this.snapshot = next);
      }
    });
  }
}
