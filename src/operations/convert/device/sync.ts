// Brings a device in step. It goes past the journal, where a device that is unplugged would hold up every other change.
// Each file is noted before it is written, so a run can end anywhere and the next one takes it up.
import { removeEmptyFolders } from '../../../changes/actions/folders.js';
import { lineOf, mapAll } from '../../../changes/helpers.js';
import type { Problem } from '../../../changes/types.js';
import { msg, type Message } from '../../../i18n/message.js';
import type { JobOptions, JobWatch } from '../../../jobs/types.js';
import { hasCode } from '../../../platform/file-errors.js';
import { ChardError, reasonOf } from '../../../util/errors.js';
import { piecesOf } from '../../../util/free-buffer.js';
import { groupBy } from '../../../util/group-by.js';
import { SWAP_SUFFIX } from '../../../util/legal-name.js';
import { dirname } from '../../../util/path.js';
import type { OperationContext } from '../../context.js';
import { playlistBytes } from '../m3u.js';
import { audioWatchOf, inParallel, newTally, problemAt, warnerFor } from '../run.js';
import type { Tally } from '../types.js';
import { changedByUser, notOurs, type DevicePlan, type DeviceRemoval, type DeviceWrite } from './plan.js';
import { contentDigest, type Entry } from './record.js';

export interface DeviceOutcome extends Tally {
  removed: number;
  cancelled: boolean;
  /** One sentence on what was done. */
  summary: Message;
}

const syncing = new WeakMap<object, Set<string>>();

class Sync {
  readonly tally = { ...newTally(), removed: 0 };

  constructor(
    private readonly context: OperationContext,
    private readonly plan: DevicePlan,
    private readonly watch: JobWatch,
  ) {}

  async run(): Promise<void> {
    const { plan, watch } = this;
    const { converter, device, writes, removals } = plan;
    if (writes.some(({ action }) => action === 'convert')) await converter.prepare(audioWatchOf(watch));
    await device.mark();
    await this.settle();
    const written = new Set(writes.map(({ path }) => path));
    const waiting = groupBy(removals, ({ after }) => (after !== undefined && written.has(after) ? after : undefined));
    try {
      // First, to make room.
      await inParallel(waiting.get(undefined) ?? [], 4, watch, (one) => this.guarded(one.path, () => this.remove(one)));
      await inParallel(writes, converter.width, watch, (write) =>
        this.guarded(this.context.library.item(write.id)?.path ?? write.path, async () => {
          await this.make(write);
          for (const removal of waiting.get(write.path) ?? []) await this.remove(removal);
        }),
      );
    } catch (cause) {
      // So that it names no file that has gone. If that fails too, it is for the same reason.
      await this.finish().catch(() => undefined);
      throw cause;
    }
    await this.guarded(plan.playlist ?? '', () => this.finish());
  }

  /** A failure of the device ends the run. Any other is the file's own. */
  private async guarded(path: string, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (cause) {
      if (this.watch.signal.aborted) throw cause;
      await this.plan.device.requirePresent();
      if (!hasCode(cause, 'full')) return void this.tally.problems.push(problemAt(path, cause));
      const { name } = this.plan.device.folder;
      throw new ChardError(
        msg(
          'device-full',
          '"{name}" is full. Choose fewer tracks or a lower quality, then copy again: what is done stays done.',
          { name },
        ),
        { cause },
      );
    }
  }

  /** Finds out what became of the writes that an earlier run had begun. */
  private async settle(): Promise<void> {
    const { device } = this.plan;
    const { files } = device.folder;
    for (const [path, entry] of device.entries()) {
      if (!entry.writing) continue;
      const swap = device.at(path + SWAP_SUFFIX);
      if (await files.stat(swap)) await files.remove(swap);
      const found = await device.look(path, entry, 'bytes');
      const written = found.state === 'ours' ? { ...found.content, mtime: found.stat.mtime } : entry.written;
      device.set(path, { item: entry.item, written });
    }
  }

  private async remove({ path, after }: DeviceRemoval): Promise<void> {
    const { device } = this.plan;
    const entry = device.entry(path);
    if (!entry || (after !== undefined && !(await this.holds(after, true)))) return;
    const { state, stat } = await device.look(path, entry, 'bytes');
    await device.requirePresent();
    if (state === 'changed') this.keep(changedByUser(path));
    else if (stat) await device.folder.files.remove(device.at(path));
    if (state === 'ours') this.tally.removed++;
    device.set(path, undefined);
  }

  private async make({ action, id, path, stamp }: DeviceWrite): Promise<void> {
    const { converter } = this.plan;
    const item = this.context.library.item(id);
    if (!item) return;
    if (action === 'cover') {
      const album = item.album();
      const cover = album && (await converter.tagging.coverOf(album));
      return void (cover && (await this.put(path, new Blob([cover as BlobPart]), stamp)));
    }
    const made = await converter.copyOf(
      item,
      action === 'convert',
      audioWatchOf(this.watch),
      warnerFor(this.tally, item.path),
    );
    if (await this.put(path, made.file, stamp, id).finally(made.dispose))
      this.tally[action === 'convert' ? 'converted' : 'copied']++;
  }

  /** False if a file of the user's is there. */
  private async put(
    path: string,
    file: Blob,
    stamp: string,
    item?: number,
    signal: AbortSignal | null = this.watch.signal,
  ): Promise<boolean> {
    const { device } = this.plan;
    const entry: Entry | undefined = device.entry(path);
    const { state, stat } = await device.look(path, entry ?? {}, 'bytes');
    if (state === 'changed') return this.keep(entry ? changedByUser(path) : notOurs(path));
    const writing = { stamp, size: file.size, digest: await contentDigest(file) };
    await device.requirePresent();
    device.set(path, { item, written: entry?.written, writing });
    await this.context.library.save();
    async function* pieces(): AsyncGenerator<Uint8Array> {
      for await (const piece of piecesOf(file)) {
        signal?.throwIfAborted();
        yield piece;
      }
    }
    const { mtime } = await device.folder.files.write(device.at(path), pieces(), stat ?? undefined);
    device.set(path, { item, written: { ...writing, mtime } });
    return true;
  }

  private keep(note: Problem): false {
    if (!this.plan.kept.some(({ path }) => path === note.path)) this.tally.warnings.push(note);
    return false;
  }

  private async holds(path: string, mustBeOurs = false): Promise<boolean> {
    const { device } = this.plan;
    if (mustBeOurs && !device.entry(path)?.written) return false;
    return Boolean((await device.folder.files.stat(device.at(path)))?.size);
  }

  private async finish(): Promise<void> {
    const { device, removals, writes } = this.plan;
    const { files } = device.folder;
    await device.requirePresent();
    const vacated = [...removals, ...writes.filter(({ path }) => !device.entry(path)?.written)];
    const folders = new Set(vacated.flatMap(({ path }) => lineOf(dirname(path))));
    await removeEmptyFolders(
      files,
      [...folders].map((folder) => device.at(folder)),
    );
    await this.writePlaylist().finally(() => files.flush?.());
  }

  private async writePlaylist(): Promise<void> {
    const { device, playlist, tracks } = this.plan;
    if (playlist === undefined) return;
    const present = await mapAll(tracks, async ({ id, paths }) => {
      const item = this.context.library.item(id);
      for (const path of paths) if (item && (await this.holds(path))) return [{ item, path }];
      return [];
    });
    const file = new Blob([playlistBytes(playlist, present.flat()) as BlobPart]);
    const stamp = await contentDigest(file);
    if (device.entry(playlist)?.written?.stamp === stamp && (await this.holds(playlist))) return;
    await this.put(playlist, file, stamp, undefined, null);
  }
}

/** Carries out the plan as a job. Never throws. */
export async function syncDevice(
  context: OperationContext,
  plan: DevicePlan,
  options: JobOptions = {},
): Promise<DeviceOutcome> {
  const { library, jobs } = context;
  const { name, place } = plan.device.folder;
  const running = syncing.get(library) ?? new Set();
  const failures: Problem[] = [];
  let sync: Sync | undefined;
  let signal = options.signal;
  if (running.has(place)) failures.push(msg('device-busy', 'Chard is copying to "{name}" already.', { name }));
  else {
    syncing.set(library, running.add(place));
    const work = (watch: JobWatch): Promise<void> => {
      signal = watch.signal;
      sync = new Sync(context, plan, watch);
      return sync.run().finally(() => library.save());
    };
    await jobs
      .run(msg('copying-to-device', 'Copy to {name}', { name }), work, options)
      .catch((cause: unknown) => signal?.aborted || failures.push(reasonOf(cause)))
      .finally(() => running.delete(place));
  }
  const tally = sync?.tally ?? { ...newTally(), removed: 0 };
  const summary = msg(
    'device-synced',
    '{name}: {converted, number} converted, {copied, number} copied, {removed, number} removed',
    {
      name,
      converted: tally.converted,
      copied: tally.copied,
      removed: tally.removed,
    },
  );
  const problems = [...failures, ...plan.problems, ...tally.problems];
  return { ...tally, skipped: plan.unchanged, problems, cancelled: signal?.aborted ?? false, summary };
}
