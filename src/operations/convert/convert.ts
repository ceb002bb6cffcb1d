// Converts tracks as one job, through the journal: into another folder, or in the place of their originals.
import { DiskAwayError } from '../../changes/presence.js';
import type { Step } from '../../changes/types.js';
import { msg, type Message } from '../../i18n/message.js';
import type { Item } from '../../library/types.js';
import { fileError, sameVersion, versionOf } from '../../platform/file-errors.js';
import { inspect } from '../../tags/index.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { piecesOf } from '../../util/free-buffer.js';
import { isAbsolute, join } from '../../util/path.js';
import { sameBytes } from '../../util/same-bytes.js';
import type { OperationContext } from '../context.js';
import { runJob, type Job } from '../job.js';
import { Converter, streamIn } from './converter.js';
import { LooseEnds } from './loose-ends.js';
import { playlistBytes } from './m3u.js';
import { noteMade, planConversions } from './plan.js';
import { audioWatchOf, inParallel, newTally, problemAt, warnerFor } from './run.js';
import type { Conversion, ConvertOptions, ConvertOutcome, ConvertRequest, Tally } from './types.js';

class Run {
  /** The conversions whose files are in place. */
  private readonly made = new Set<Conversion>();

  constructor(
    private readonly converter: Converter,
    private readonly request: ConvertRequest,
    private readonly options: ConvertOptions,
    private readonly tally: Tally,
    private readonly job: Job,
    private readonly looseEnds: LooseEnds,
  ) {}

  /** Puts away the originals that an earlier run could not. */
  async takeUp(): Promise<void> {
    const steps = await this.looseEnds.takeUp(this.request.destination?.root);
    if (steps.length > 0) await this.commit(steps);
  }

  /** A track that fails is reported, and the others go on. */
  async perform(conversion: Conversion): Promise<void> {
    const { action, id, from, keptAt, path } = conversion;
    const { library } = this.converter.context;
    const { destination } = this.request;
    const item = library.item(id);
    if (!item) return;
    try {
      if (!(await (conversion.supersedes ? this.supersede(conversion, item) : this.copy(conversion, item)))) return;
    } catch (cause) {
      if (this.job.signal.aborted || cause instanceof DiskAwayError || cause instanceof Halt) throw cause;
      return void this.tally.problems.push(problemAt(from, cause));
    }
    this.made.add(conversion);
    if (action === 'cover') return;
    this.tally[action === 'convert' ? 'converted' : 'copied']++;
    if (destination) noteMade(library, destination, keptAt ?? path, item);
    await this.options.onMade?.(conversion, item);
  }

  async writePlaylist(conversions: readonly Conversion[]): Promise<void> {
    const { destination, settings } = this.request;
    if (!destination || !settings.playlist) return;
    const { library } = this.converter.context;
    const list = isAbsolute(settings.playlist) ? settings.playlist : join(destination.root, settings.playlist);
    const tracks = conversions.flatMap((one) => {
      const item = one.action !== 'cover' && (one.action === 'skip' || this.made.has(one)) && library.item(one.id);
      return item ? [{ item, path: one.keptAt ?? one.path }] : [];
    });
    const full = (path: string): string =>
      destination.source === undefined ? join(library.config.directory, path) : path;
    const data = playlistBytes(
      full(list),
      tracks.map(({ item, path }) => ({ item, path: full(path) })),
    );
    const file = new Blob([data as BlobPart]);
    const present = await destination.files.open(list).catch(() => undefined);
    if (present && (await sameBytes(present, file))) return;
    await this.commit([
      destination.source === undefined
        ? { kind: 'write', path: list, data, replace: true }
        : this.producing(list, file, true),
    ]);
  }

  private async copy({ action, path, replaces }: Conversion, item: Item): Promise<boolean> {
    const { converter } = this;
    if (action === 'link' || action === 'hardlink')
      return this.commit([{ kind: 'transfer', mode: action, from: item.path, to: path }]);
    if (action === 'cover') {
      const album = item.album();
      const cover = album && (await converter.tagging.coverOf(album));
      return cover !== undefined && this.commit([this.producing(path, new Blob([cover as BlobPart]))]);
    }
    // With `keep_new` the other folder holds originals.
    if (converter.settings.keep_new)
      return this.commit([{ kind: 'transfer', mode: 'copy', from: item.path, to: path }]);
    const made = await converter.copyOf(
      item,
      action === 'convert',
      audioWatchOf(this.job),
      warnerFor(this.tally, item.path),
    );
    return this.commit([this.producing(path, made.file, replaces)]).finally(made.dispose);
  }

  /** The new file is whole and in place before the original goes anywhere. */
  private async supersede({ id, from, path, keptAt, replaces }: Conversion, item: Item): Promise<boolean> {
    const { library, host } = this.converter.context;
    const { destination } = this.request;
    const source = await host.files.open(from);
    const made = await this.converter.successorOf(source, item, audioWatchOf(this.job), warnerFor(this.tally, from));
    try {
      const { tags } = await inspect(made.file);
      const now = await host.files.stat(from);
      if (!now || !sameVersion(now, versionOf(source))) throw fileError('changed', from);
      // The new file takes the very name, so the original is copied out first.
      if (replaces && keptAt && !(await this.commit([{ kind: 'transfer', mode: 'copy', from, to: keptAt }])))
        return false;
      const stream = library.editing('item', id, streamIn(tags));
      const produce = () => piecesOf(made.file);
      const steps: Step[] = [
        { kind: 'produce', path, produce, item: id, supersedes: from, replace: replaces, rows: stream && [stream] },
      ];
      if (replaces) return await this.commit(steps);
      steps.push(keptAt ? { kind: 'move', from, to: keptAt, follows: id } : { kind: 'trash', path: from, follows: id });
      const end = { id, from, version: versionOf(source), to: path, keptAt };
      this.looseEnds.note(end);
      if (destination && keptAt) noteMade(library, destination, keptAt, item);
      await this.commit(steps).finally(async () => {
        if (!keptAt || this.job.signal.aborted || !(await this.looseEnds.isStranded(end))) return;
        this.tally.converted++;
        this.tally.problems.push(problemAt(from, originalStays(keptAt)));
        throw folderRefuses();
      });
      return library.item(id)?.path === path;
    } finally {
      await made.dispose();
    }
  }

  private producing(path: string, file: Blob, replace?: boolean): Step {
    return { kind: 'produce', path, replace, source: this.request.destination?.source, produce: () => piecesOf(file) };
  }

  /** The job reports the steps that fail. */
  private async commit(steps: Step[]): Promise<boolean> {
    const { problems, cancelled } = await this.job.apply({ label: '', steps, notes: [] });
    if (problems.some(({ code }) => code === 'full')) throw diskFull();
    return problems.length === 0 && !cancelled;
  }
}

/** Ends the run, since the next track would fare no better. */
class Halt extends ChardError {}

const diskFull = (): Halt =>
  new Halt(msg('convert-disk-full', 'The disk is full, so the rest is left. Make room, then convert again.'));

const folderRefuses = (): Halt =>
  new Halt(
    msg(
      'originals-not-taken',
      'The folder does not take the originals, so the rest is left. Mend that, then convert again.',
    ),
  );

const originalStays = (keptAt: string): ChardError =>
  new ChardError(
    msg('original-stays', 'It is converted, but this original could not go to "{keptAt}". The next run moves it.', {
      keptAt,
    }),
  );

export const summaryOf = ({ converted, copied, skipped }: Tally): Message =>
  msg(
    'converted',
    'Converted {converted, plural, one {# track} other {# tracks}}{copied, plural, =0 {} other {, copied #}}{skipped, plural, =0 {} other {, skipped #}}',
    { converted, copied, skipped },
  );

/** Throws for bad settings. All else is in the outcome, and one undo takes back what was done. */
export async function convertTracks(
  context: OperationContext,
  request: ConvertRequest,
  options: ConvertOptions = {},
): Promise<ConvertOutcome> {
  const converter = new Converter(context, request.settings);
  const tally = newTally();
  const label =
    request.ids.length === 0
      ? msg('finish-converting', 'Finish converting')
      : msg('convert-tracks', 'Convert {count, plural, one {# track} other {# tracks}}', {
          count: request.ids.length,
        });
  const looseEnds = new LooseEnds(context);
  const outcome = await runJob(
    context,
    label,
    async (job) => {
      const run = new Run(converter, request, options, tally, job, looseEnds);
      if (request.settings.keep_new || !request.destination) await run.takeUp();
      const { conversions, problems, warnings } = await planConversions(converter, request);
      tally.warnings.push(...warnings);
      const due = conversions.filter(({ action }) => action !== 'skip');
      tally.problems = problems;
      tally.skipped = conversions.length - due.length;
      if (due.some(({ action }) => action === 'convert')) await converter.prepare(audioWatchOf(job));
      await inParallel(due, converter.width, job, (conversion) => run.perform(conversion));
      await run.writePlaylist(conversions);
    },
    options,
  );
  const tied = await looseEnds.tie(outcome, tally).catch((cause: unknown) => void tally.problems.push(reasonOf(cause)));
  const { batch = tied, done, cancelled, notice } = outcome;
  const problems = [...tally.problems, ...outcome.problems];
  return { ...tally, batch, done, cancelled, notice, problems, summary: summaryOf(tally) };
}
