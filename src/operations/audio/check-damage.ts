import PQueue from 'p-queue';
import type { Heard } from '../../audio/types.js';
import { msg, type Message } from '../../i18n/message.js';
import type { JobWatch } from '../../jobs/types.js';
import { reasonOf } from '../../util/errors.js';
import { mapAhead } from '../../util/map-ahead.js';
import type { OperationContext } from '../context.js';
import { hearTrack, showLoading } from './hear.js';
import { isOf, verdictsIn, type Fault, type Verdict } from './verdicts.js';

/** `faults` is absent when the file could not be judged, and `problem` says why. */
export type Judgement = { faults: Fault[]; problem?: undefined } | { faults?: undefined; problem: Message };
export type Checked = Judgement & { id: number; path: string };

export interface DamageOptions {
  /** Pass over files that have not changed since they were checked. By default, only those of an interrupted check. */
  onlyNew?: boolean;
  threads?: number;
  /** Judges a file in place of Chard, or gives nothing. */
  checker?: (path: string) => Promise<Judgement> | undefined;
  /** In the order of the ids, with those that were passed over. */
  onChecked?: (track: Checked) => void;
}

/** These are the file's own doing. Any other failure says nothing about it. */
const DAMAGE = new Set(['audio-undecodable', 'audio-empty', 'audio-endless', 'ffmpeg-crashed']);
const SAVE_EVERY = 2000;
const FILES_AHEAD = 64;
/** An interrupted check is taken up again for this long. After that its answers are too old to stand for a new one. */
const RESUMABLE = 7 * 86_400_000;

export function judge({ problem, results }: Pick<Heard, 'problem' | 'results'>): Judgement {
  if (!problem) return { faults: results.damage ?? [] };
  return DAMAGE.has(problem.code) ? { faults: [{ level: 'error', reason: problem }] } : { problem };
}

/** Decodes the tracks on every core, and remembers each verdict until its file changes. Changes no row and no file. */
export async function checkDamage(
  context: OperationContext,
  watch: Pick<JobWatch, 'signal' | 'onProgress' | 'checkpoint' | 'compute'>,
  ids: ArrayLike<number>,
  { onlyNew, threads = 0, checker, onChecked }: DamageOptions = {},
): Promise<void> {
  const { library, host } = context;
  const { signal, compute } = watch;
  const verdicts = verdictsIn(library);
  const runs = library.records<number>('audio-check');
  const interrupted = runs.get('began') ?? 0;
  // Bits rot without a change of size or time, so a new check reads every file again.
  const since = onlyNew ? 0 : Date.now() - interrupted < RESUMABLE ? interrupted : Date.now();
  if (!onlyNew) runs.set('began', since);
  const queue = new PQueue({ concurrency: threads >= 1 ? threads : (host.compute?.threads ?? 1) + 1 });
  let done = 0;

  async function check(id: number): Promise<Checked | undefined> {
    await watch.checkpoint();
    signal.throwIfAborted();
    const item = library.item(id);
    if (!item) return undefined;
    const { path } = item;
    const look = () => host.files.stat(path).catch(reasonOf);
    const version = await look();
    if (!version) return { id, path, problem: msg('missing', 'file does not exist') };
    if ('message' in version) return { id, path, problem: version };
    const known = verdicts.get(String(id));
    if (known && known.checked >= since && isOf(known, version)) return { id, path, faults: known.faults };

    const track = { path, values: { length: item.stored('length') ?? 0 } };
    const listening = { signal, compute, onLoading: showLoading(watch) };
    const found =
      (await checker?.(path)) ?? judge(await hearTrack(context, host.files, track, { damage: {} }, listening));
    const verdict: Verdict = {
      size: version.size,
      mtime: version.mtime,
      checked: Date.now(),
      faults: found.faults ?? [],
    };
    const now = await look();
    if (!now || 'message' in now || !isOf(verdict, now)) {
      if (library.item(id)?.path !== path) return check(id);
      return { id, path, problem: msg('changed', 'the file changed while it was being checked') };
    }
    if (found.faults) verdicts.set(String(id), verdict);
    return { id, path, ...found };
  }

  async function inTurn(id: number): Promise<Checked | undefined> {
    const checked = await queue.add(() => check(id));
    watch.onProgress({ done: ++done, total: ids.length, current: checked?.path });
    return checked;
  }

  let saved = performance.now();
  try {
    watch.onProgress({ done, total: ids.length });
    for await (const checked of mapAhead(Array.from(ids), FILES_AHEAD, inTurn)) {
      if (checked) onChecked?.(checked);
      if (performance.now() - saved < SAVE_EVERY) continue;
      await library.save();
      saved = performance.now();
    }
    if (!onlyNew) runs.delete('began');
    for (const key of verdicts.keys()) if (!library.item(Number(key))) verdicts.delete(key);
  } finally {
    queue.clear();
    await library.save();
  }
}

/** For tracks that were checked on their way in. */
export async function rememberFaults(
  { library, host }: OperationContext,
  tracks: readonly { id: number; faults: Fault[] }[],
): Promise<void> {
  for (const { id, faults } of tracks) {
    const path = library.item(id)?.path;
    const file = path && (await host.files.stat(path));
    if (file) verdictsIn(library).set(String(id), { size: file.size, mtime: file.mtime, checked: Date.now(), faults });
  }
  await library.save();
}
