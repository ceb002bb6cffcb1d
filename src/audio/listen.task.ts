import type { CoreTask, TaskTools } from '../jobs/types.js';
import { reasonOf } from '../util/errors.js';
import { endless, noAudio, undecodable } from './errors.js';
import type { Engine } from './ffmpeg/engine.js';
import { spawnProgram } from './ffmpeg/program.js';
import { openInput, type Input } from './ffmpeg/thread-files.js';
import { runWasm } from './ffmpeg/wasm.js';
import { decodingWords } from './ffmpeg/words.js';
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

function isDsd(file: ByteSource): boolean {
  const mark = new Uint8Array(4);
  file.read(mark, 0);
  return ['DSD ', 'FRM8'].includes(String.fromCharCode(...mark));
}

async function loadAnalyser(name: string): Promise<Analyser<unknown, unknown>> {
  const load = ANALYSERS[`./analysers/${name}.ts`];
  if (!load) throw new Error(`There is no analyser named ${name}.`);
  return load();
}

async function decode(
  { engine, input, extension, excerpt }: ListenRequest,
  file: ByteSource,
  tools: TaskTools,
  on: { line(line: string): void; bytes(bytes: Uint8Array): void },
): Promise<number> {
  const form = { ...excerpt, rate: excerpt.rate ?? (isDsd(file) ? DSD_RATE : undefined) };
  const onActivity = (): void => tools.onProgress({ done: 0 });
  if (engine.core) {
    const source = `/source.${extension}`;
    const files = { [source]: file, '/samples': { size: 0, read: () => 0, write: on.bytes } };
    return runWasm(engine.core, { words: decodingWords(source, '/samples', form), files, onLine: on.line, onActivity });
  }
  const source = input as string;
  try {
    return await spawnProgram(engine.program, ['-nostdin', ...decodingWords(source, 'pipe:1', form)], {
      onLine: (line) => on.line(line.replace(`${source}: `, '')),
      onOutput: (bytes) => (onActivity(), on.bytes(bytes)),
      onStart: (pid) => tools.ownProgram?.(pid),
    });
  } finally {
    tools.ownProgram?.(undefined);
  }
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
  const line = (text: string): void => {
    // Without the address, which differs from run to run.
    const error = text.replace(/ @ (0x)?[\da-f]+\]/gi, ']').replace(/^\/source\.\w+: /, '');
    if (errorCount++ < ERRORS_KEPT) errors.push(error.trim());
  };
  const bytes = (piece: Uint8Array): void => {
    stream.write(piece);
    if (listeners?.length && !hungry.length) throw ENOUGH;
  };
  try {
    const status = await decode(request, file, tools, { line, bytes });
    stream.flush();
    if (status !== 0 && errorCount === 0) line(`exit status ${status}`);
  } catch (cause) {
    if (cause !== ENOUGH) throw cause;
    whole = false;
  }

  const { format } = stream;
  // An excerpt may begin after the end.
  if (!format || !(frames || request.excerpt.from)) throw errors[0] ? undecodable(errors[0]) : noAudio();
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
