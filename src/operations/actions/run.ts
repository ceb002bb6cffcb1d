import type { Plan } from '../../changes/types.js';
import { asPhrase, msg, type Text } from '../../i18n/message.js';
import type { LibraryCore } from '../../library/library-core.js';
import { ChardError } from '../../util/errors.js';
import type { OperationContext } from '../context.js';
import { runJob, type Job, type JobOutcome } from '../job.js';

export interface ActionRun {
  label: Text;
  plugin: string;
  /** Asked before the first piece that changes a file, so that an action on rows alone needs no such permission. */
  mayWrite(): Promise<boolean>;
}

export const changesFiles = ({ steps }: Plan): boolean =>
  steps.some(({ kind }) => kind !== 'rows' && kind !== 'records');

/** The albums that the tracks are in, each once, in the tracks' order. */
export const albumsOfTracks = (library: LibraryCore, ids: ArrayLike<number>): number[] =>
  [...new Set(library.column('item', 'album_id', ids))].filter(Boolean).map(Number);

/** The job's `apply`, with each plan passed through `vet` first, however it is given. */
export const vetted =
  (job: Pick<Job, 'apply'>, vet: (plan: Plan) => Plan | Promise<Plan>): Job['apply'] =>
  async (source, watch) =>
    job.apply(typeof source === 'function' ? async () => vet(await source()) : await vet(await source), watch);

/** Runs what a user started with a plugin's button, as a job with one batch. Never throws. */
export function runAction<Result>(
  context: OperationContext,
  { label, plugin, mayWrite }: ActionRun,
  work: (job: Job) => Result | Promise<Result>,
): Promise<JobOutcome<Result>> {
  let permission: Promise<boolean> | undefined;
  async function allowed(plan: Plan): Promise<Plan> {
    if (!changesFiles(plan) || (await (permission ??= mayWrite()))) return plan;
    throw new ChardError(msg('denied', 'Chard was not allowed to change the files in the music folder.'));
  }
  return runJob(context, asPhrase(label), (job) => work({ ...job, apply: vetted(job, allowed) }), { owner: plugin });
}
