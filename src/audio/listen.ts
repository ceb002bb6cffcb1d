import { msg } from '../i18n/message.js';
import type { RunTask } from '../jobs/types.js';
import { reasonOf } from '../util/errors.js';
import type { Progress } from '../util/progress.js';
import { eitherSignal } from '../util/signals.js';
import { engineName, loadEngine } from './ffmpeg/engine.js';
import { Scratch, underNode } from './ffmpeg/node.js';
import { extensionOf } from './ffmpeg/words.js';
import listenTask, { type ListenRequest } from './listen.task.js';
import type { AudioContext, Heard, ListenOptions, Wanted } from './types.js';
import { createWatchdog } from './watchdog.js';

const MAX_HOURS = 100;
/** No encoder makes less of sound. An MP3 without a header declares only an estimate, which can be far too short. */
const LEAST_BYTES_A_SECOND = 750;

function limitFor(file: Blob, length: number | undefined): number {
  const limit = length ? Math.max(2 * length + 600, file.size / LEAST_BYTES_A_SECOND) : Infinity;
  return Math.min(limit, MAX_HOURS * 3600);
}

/**
 * Decodes a file once on a pool thread, and feeds every analyser that is wanted. With none it only counts. A file that
 * fails gives a `problem`. It throws only when it is cancelled, or when FFmpeg cannot be had.
 */
export async function listen(
  context: AudioContext,
  file: Blob,
  wanted: Wanted,
  options: ListenOptions = {},
): Promise<Heard> {
  const { from, seconds, rate, channels, length, signal, compute = context.jobs.compute } = options;
  if (!seconds && length && length > MAX_HOURS * 3600) {
    const problem = msg('audio-too-long', 'It claims to last over {hours} hours, which is more than Chard decodes.', {
      hours: MAX_HOURS,
    });
    return { problem, results: {} };
  }
  const excerpt = { from, seconds, rate, channels };
  const request = { extension: extensionOf(file), wanted, excerpt, maxSeconds: limitFor(file, length) };
  // Under Node a plain FLAC file is spared the compiling of FFmpeg. The app fetches it at once, to have it offline.
  if (underNode() && engineName() === 'wasm' && /^flac$/i.test(request.extension)) {
    const heard = await onThread(compute, file, request, signal);
    if (heard) return heard;
  }
  return (await onThread(compute, file, { ...request, engine: await loadEngine(context, options) }, signal))!;
}

async function onThread(
  compute: RunTask,
  file: Blob,
  request: Omit<ListenRequest, 'input'>,
  signal: AbortSignal | undefined,
): Promise<Heard | undefined> {
  const [scratch, watchdog] = [new Scratch(), createWatchdog()];
  // Once the thread is done, a paused job may wait as long as it likes.
  const onProgress = ({ done }: Progress): void => (done ? watchdog.stop() : watchdog.beat());
  try {
    const input = underNode() ? await scratch.pathOf(file) : file;
    return await compute(
      listenTask,
      { ...request, input },
      { signal: eitherSignal(watchdog.signal, signal), onProgress },
    );
  } catch (cause) {
    signal?.throwIfAborted();
    if (cause instanceof Error && cause.name === 'AbortError') throw cause;
    return { problem: reasonOf(cause), results: {} };
  } finally {
    watchdog.stop();
    scratch.dispose();
  }
}
