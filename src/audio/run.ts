import { msg } from '../i18n/message.js';
import { ChardError } from '../util/errors.js';
import { localPathOf } from '../util/local-file.js';
import { eitherSignal } from '../util/signals.js';
import { endless, noRoom } from './errors.js';
import { loadEngine } from './ffmpeg/engine.js';
import { nodeFs, Scratch, underNode } from './ffmpeg/node.js';
import { spawnProgram } from './ffmpeg/program.js';
import { guardingSource } from './ffmpeg/source-guard.js';
import { temporaryInBrowser, temporaryOnDisk } from './ffmpeg/temporary.js';
import { confined, extensionOf, safeExtension } from './ffmpeg/words.js';
import transcode, { logTo } from './transcode.task.js';
import type { AudioContext, AudioWatch, RunRequest, RunResult } from './types.js';
import { createWatchdog } from './watchdog.js';

export { engineName } from './ffmpeg/engine.js';

const MAX_BYTES = 16e9;
/** FFmpeg may say so and still end with status 0. */
const DISK_FULL = /no space left on device|disk quota exceeded|not enough space on the disk/i;

/** Only Node can start another program. */
export const canRunPrograms = underNode;

/**
 * Runs FFmpeg from one file to another. A status other than 0 is an answer. It throws when it is cancelled, when
 * FFmpeg cannot be had or crashes, and when the run is endless.
 */
export async function runFfmpeg(
  context: AudioContext,
  request: RunRequest,
  watch: AudioWatch = {},
): Promise<RunResult> {
  const { core, program } = await loadEngine(context, watch);
  const words: RunRequest['words'] = (source, dest) => [
    '-hide_banner',
    ...confined(request.words(source, dest), source, request.inputFormats),
  ];
  if (!core) {
    return runNative(program, { ...request, words: (...files) => ['-nostdin', ...words(...files)] }, watch, true);
  }

  const { input: file, maxBytes = MAX_BYTES } = request;
  const { signal, compute = context.jobs.compute } = watch;
  const name = `output.${safeExtension(request.outputExtension)}`;
  const [source, dest] = [`/source.${extensionOf(file)}`, `/${name}`];
  const [scratch, watchdog] = [new Scratch(request.tmpdir), createWatchdog()];
  const temporary = underNode() ? temporaryOnDisk(scratch, name) : await temporaryInBrowser(name);
  try {
    const input = underNode() ? await scratch.pathOf(file) : file;
    const ending = await compute(
      transcode,
      { core, words: ['-nostats', ...words(source, dest)], source, dest, input, output: temporary.place, maxBytes },
      {
        signal: eitherSignal(watchdog.signal, signal),
        onProgress: ({ done }) => (done ? watchdog.stop() : watchdog.beat()),
      },
    );
    return { ...ending, output: await temporary.open(), dispose: temporary.dispose };
  } catch (cause) {
    await temporary.dispose();
    throw underNode() && DISK_FULL.test(String(cause)) ? noRoom(scratch.parent) : cause;
  } finally {
    watchdog.stop();
  }
}

/** As `runFfmpeg`, for any program on PATH. It is handed its words as they are, and absolute paths. */
export async function runProgram(program: string, request: RunRequest, watch: AudioWatch = {}): Promise<RunResult> {
  if (canRunPrograms()) return runNative(program, request, watch, false);
  throw new ChardError(
    msg('program-in-browser', 'A browser cannot start the program "{program}". The chard command can.', { program }),
  );
}

/** Only of FFmpeg is it known that it prints or writes for as long as it works. */
async function runNative(
  program: string,
  request: RunRequest,
  watch: AudioWatch,
  isFfmpeg: boolean,
): Promise<RunResult> {
  const [scratch, watchdog, tooLarge] = [new Scratch(request.tmpdir), createWatchdog(), new AbortController()];
  const { place, open, dispose } = temporaryOnDisk(scratch, `output.${safeExtension(request.outputExtension)}`);
  const log: string[] = [];
  const keep = logTo(log);
  const beat = (): void => void (isFfmpeg && watchdog.beat());
  let written = 0;
  const timer = setInterval(() => {
    const size = nodeFs().statSync(place, { throwIfNoEntry: false })?.size ?? 0;
    if (size > (request.maxBytes ?? MAX_BYTES)) tooLarge.abort(endless());
    if (size !== written) beat();
    written = size;
  }, 250);
  try {
    const source = await scratch.pathOf(request.input);
    const run = (): Promise<number> =>
      spawnProgram(program, request.words(source, place), {
        signal: eitherSignal(AbortSignal.any([watchdog.signal, tooLarge.signal]), watch.signal),
        onLine: (line) => (beat(), /^size=/.test(line) || keep(line)),
      });
    beat();
    const status = await (!isFfmpeg && source === localPathOf(request.input)
      ? guardingSource(source, program, run)
      : run());
    // Indented lines are tags, which may say anything.
    if (log.some((line) => DISK_FULL.test(line.split(': ').at(-1)!) && !/^\s/.test(line))) throw noRoom(scratch.parent);
    return { status, log, output: await open(), dispose };
  } catch (cause) {
    await dispose();
    throw cause;
  } finally {
    clearInterval(timer);
    watchdog.stop();
  }
}
