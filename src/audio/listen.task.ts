import type { CoreTask, TaskTools } from '../jobs/types.js';
import { reasonOf } from '../util/errors.js';
import type { Sink } from './decode.js';
import { endless, noAudio, undecodable, unsupported } from './errors.js';
import { isUnsupported } from './ffmpeg/complaints.js';
import type { Engine } from './ffmpeg/engine.js';
import { openInput, type Input } from './ffmpeg/thread-files.js';
import type { Analyser, ByteSource, Decoded, Excerpt, Heard, Listener, SoundFormat, Wanted } from './types.js';

export interface ListenRequest {
  /** Without one, only a plain FLAC file gives an answer. */
  engine?: Engine;
  input: Input;
  extension: string;
  wanted: Wanted;
  excerpt: Excerpt;
  /** Audio that lasts longer is endless. */
  maxSeconds: number;
}

const ANALYSERS = import.meta.glob<Analyser<unknown, unknown>>('./analysers/*.ts', { import: 'default' });
const ERRORS_KEPT = 20;
/** Thrown through the decoder, to stop it. */
const ENOUGH = new Error('enough');

async function loadAnalyser(name: string): Promise<Analyser<unknown, unknown>> {
  const load = ANALYSERS[`./analysers/${name}.ts`];
  if (!load) throw new Error(`There is no analyser named ${name}.`);
  return load();
}

function whySilent(errors: readonly string[]): Error {
  const lack = errors.find(isUnsupported);
  return lack ? unsupported(lack) : errors[0] ? undecodable(errors[0]) : noAudio();
}

/** One pass of a decoder, which gives the format if it knows it, or `false` to decline the file. */
async function pass(
  request: ListenRequest,
  file: ByteSource,
  tools: TaskTools,
  decode: (sink: Sink) => Promise<SoundFormat | undefined | false>,
): Promise<Heard | undefined> {
  const wanted = Object.entries(request.wanted).filter(([, options]) => options !== undefined);
  const starts = await Promise.all(wanted.map(async ([name, options]) => (await loadAnalyser(name))(options, file)));
  const errors: string[] = [];
  let format: SoundFormat | undefined;
  let listeners: Listener<unknown>[] | undefined;
  let hungry: Listener<unknown>[] = [];
  let [frames, errorCount, whole] = [0, 0, true];

  function block(samples: Float32Array, found: SoundFormat): void {
    format = found;
    tools.onProgress({ done: 0 });
    if (!listeners) hungry = listeners = starts.map((start) => start({ ...found }));
    frames += samples.length / found.channels;
    if (frames > request.maxSeconds * found.rate) throw endless();
    hungry = hungry.filter((listener) => listener.hear(samples) !== true);
    if (listeners.length > 0 && hungry.length === 0) throw ENOUGH;
  }
  try {
    const found = await decode({ block, complaint: (text) => void (errorCount++ < ERRORS_KEPT && errors.push(text)) });
    if (found === false) return undefined;
    format ??= found;
  } catch (cause) {
    if (cause !== ENOUGH) throw cause;
    whole = false;
  }

  // An excerpt may begin after the end.
  if (!format || !(frames || request.excerpt.from)) throw whySilent(errors);
  const decoded: Decoded = { ...format, frames, seconds: frames / format.rate, errors, errorCount, whole };
  const results: Record<string, unknown> = {};
  for (const [i, [name]] of wanted.entries())
    results[name] = await (listeners?.[i] ?? starts[i]!(format)).finish(decoded);
  return { decoded, results };
}

async function listen(request: ListenRequest, file: ByteSource, tools: TaskTools): Promise<Heard | undefined> {
  const { engine, excerpt } = request;
  if (file.size === 0) throw noAudio();
  const layout = await (await import('./layout.js')).layoutOf(file);
  if (layout.flac && !engine?.program && !Object.values(excerpt).some(Boolean)) {
    const { decodePlainFlac } = await import('./plain-flac.js');
    const heard = await pass(request, file, tools, async ({ block }) =>
      (await decodePlainFlac(file, layout, block)) ? undefined : false,
    );
    if (heard) return heard;
  }
  if (!engine) return undefined;
  const { decodeWithFfmpeg } = await import('./decode.js');
  return pass(request, file, tools, (sink) => decodeWithFfmpeg(engine, request, file, sink, tools)).catch(
    (cause: unknown) => {
      // Before version 6, FFmpeg gives no audio and no reason for these.
      const isTooDeep = layout.flac?.bits === 32 && ['audio-empty', 'audio-undecodable'].includes(reasonOf(cause).code);
      throw isTooDeep ? unsupported('32-bit FLAC') : cause;
    },
  );
}

/** Decodes one file for all the analysers that are wanted. A bad file is an answer, so its thread lives on. */
const task: CoreTask<ListenRequest, Heard | undefined> = {
  name: 'listen',
  async run(request, tools) {
    tools.onProgress({ done: 0 });
    let file;
    try {
      file = openInput(request.input);
      return await listen(request, file, tools);
    } catch (cause) {
      return { problem: reasonOf(cause), results: {} };
    } finally {
      file?.close();
      tools.onProgress({ done: 1, total: 1 });
    }
  },
};

export default task;
