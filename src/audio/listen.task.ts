import type { CoreTask, TaskTools } from '../jobs/types.js';
import { reasonOf } from '../util/errors.js';
import { endless, noAudio, undecodable, unsupported } from './errors.js';
import { complaintIn, isUnsupported } from './ffmpeg/complaints.js';
import type { Engine } from './ffmpeg/engine.js';
import { spawnProgram } from './ffmpeg/program.js';
import { openInput, type Input } from './ffmpeg/thread-files.js';
import { runWasm } from './ffmpeg/wasm.js';
import { decodingWords, partOf } from './ffmpeg/words.js';
import { layoutOf } from './layout.js';
import { SampleStream } from './sample-stream.js';
import type { Analyser, ByteSource, Decoded, Excerpt, Heard, Listener, Wanted } from './types.js';

export interface ListenRequest {
  engine: Engine;
  input: Input;
  extension: string;
  wanted: Wanted;
  excerpt: Excerpt;
  /** Audio that lasts longer is endless. */
  maxSeconds: number;
}

const ANALYSERS = import.meta.glob<Analyser<unknown, unknown>>('./analysers/*.ts', { import: 'default' });
const ERRORS_KEPT = 20;
/** DSD decodes to 352,800 Hz or more, most of which is noise. */
const DSD_RATE = 88_200;
/** Thrown through FFmpeg, to stop it. */
const ENOUGH = new Error('enough');

async function loadAnalyser(name: string): Promise<Analyser<unknown, unknown>> {
  const load = ANALYSERS[`./analysers/${name}.ts`];
  if (!load) throw new Error(`There is no analyser named ${name}.`);
  return load();
}

async function decode(
  { engine, input, extension, excerpt }: ListenRequest,
  file: ByteSource,
  tools: TaskTools,
  on: { complaint(text: string): void; bytes(bytes: Uint8Array): void },
): Promise<number> {
  const { format, span, mpeg } = await layoutOf(file);
  if (mpeg?.freeFormat) throw unsupported('free-format MP3');
  const form = { ...excerpt, rate: excerpt.rate ?? (format?.startsWith('DSD') ? DSD_RATE : undefined) };
  const onActivity = (): void => tools.onProgress({ done: 0 });
  const path = engine.core ? `/source.${extension}` : (input as string);
  const source = span.end - span.start < file.size ? partOf(path, span) : path;
  const words = (dest: string): string[] => decodingWords(source, dest, form, format === 'MP3');
  const onLine = (line: string): void => {
    const complaint = complaintIn(line, source);
    if (complaint) on.complaint(complaint);
  };
  if (engine.core) {
    const files = { [path]: file, '/samples': { size: 0, read: () => 0, write: on.bytes } };
    return runWasm(engine.core, { words: words('/samples'), files, onLine, onActivity });
  }
  try {
    return await spawnProgram(engine.program, ['-nostdin', ...words('pipe:1')], {
      onLine,
      onOutput: (bytes) => (onActivity(), on.bytes(bytes)),
      onStart: (pid) => tools.ownProgram?.(pid),
    });
  } finally {
    tools.ownProgram?.(undefined);
  }
}

function whySilent(errors: readonly string[]): Error {
  const lack = errors.find(isUnsupported);
  return lack ? unsupported(lack) : errors[0] ? undecodable(errors[0]) : noAudio();
}

async function listen(request: ListenRequest, file: ByteSource, tools: TaskTools): Promise<Heard> {
  const wanted = Object.entries(request.wanted).filter(([, options]) => options !== undefined);
  const starts = await Promise.all(wanted.map(async ([name, options]) => (await loadAnalyser(name))(options, file)));
  const errors: string[] = [];
  let listeners: Listener<unknown>[] | undefined;
  let hungry: Listener<unknown>[] = [];
  let [frames, errorCount, whole] = [0, 0, true];

  const stream = new SampleStream((samples, format) => {
    if (!listeners) hungry = listeners = starts.map((start) => start({ ...format }));
    frames += samples.length / format.channels;
    if (frames > request.maxSeconds * format.rate) throw endless();
    hungry = hungry.filter((listener) => listener.hear(samples) !== true);
  });
  const complaint = (text: string): void => void (errorCount++ < ERRORS_KEPT && errors.push(text));
  const bytes = (piece: Uint8Array): void => {
    stream.write(piece);
    if (listeners?.length && !hungry.length) throw ENOUGH;
  };
  try {
    const status = await decode(request, file, tools, { complaint, bytes });
    stream.flush();
    if (status !== 0 && errorCount === 0) complaint(`exit status ${status}`);
  } catch (cause) {
    if (cause !== ENOUGH) throw cause;
    whole = false;
  }

  const { format } = stream;
  // An excerpt may begin after the end.
  if (!format || !(frames || request.excerpt.from)) throw whySilent(errors);
  const decoded: Decoded = { ...format, frames, seconds: frames / format.rate, errors, errorCount, whole };
  const results: Record<string, unknown> = {};
  for (const [i, [name]] of wanted.entries())
    results[name] = await (listeners?.[i] ?? starts[i]!(format)).finish(decoded);
  return { decoded, results };
}

/** Decodes one file, once, for all the analysers that are wanted. A bad file is an answer, so its thread lives on. */
export default {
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
} satisfies CoreTask<ListenRequest, Heard> as CoreTask<ListenRequest, Heard>;
