import type { TaskTools } from '../jobs/types.js';
import { unsupported } from './errors.js';
import { complaintIn } from './ffmpeg/complaints.js';
import type { Engine } from './ffmpeg/engine.js';
import { spawnProgram } from './ffmpeg/program.js';
import type { Input } from './ffmpeg/thread-files.js';
import { runWasm } from './ffmpeg/wasm.js';
import { decodingWords, partOf } from './ffmpeg/words.js';
import { layoutOf } from './layout.js';
import { SampleStream } from './sample-stream.js';
import type { ByteSource, Excerpt, SoundFormat } from './types.js';

/** Where a decoder puts what it finds. Throwing stops it. */
export interface Sink {
  block(this: void, samples: Float32Array, format: SoundFormat): void;
  complaint(text: string): void;
}

/** DSD decodes to 352,800 Hz or more, most of which is noise. */
const DSD_RATE = 88_200;

/** On a pool thread. Gives the format, unless FFmpeg did not get as far as that. */
export async function decodeWithFfmpeg(
  engine: Engine,
  { input, extension, excerpt }: { input: Input; extension: string; excerpt: Excerpt },
  file: ByteSource,
  sink: Sink,
  tools: TaskTools,
): Promise<SoundFormat | undefined> {
  const { format, span, mpeg } = await layoutOf(file);
  if (mpeg?.freeFormat) throw unsupported('free-format MP3');
  const form = { ...excerpt, rate: excerpt.rate ?? (format?.startsWith('DSD') ? DSD_RATE : undefined) };
  const path = engine.core ? `/source.${extension}` : (input as string);
  const source = span.end - span.start < file.size ? partOf(path, span) : path;
  const words = (dest: string): string[] => decodingWords(source, dest, form, format === 'MP3');
  const stream = new SampleStream(sink.block);
  const write = (bytes: Uint8Array): void => stream.write(bytes);
  let hasComplained = false;
  const onLine = (line: string): void => {
    const complaint = complaintIn(line, source);
    if (complaint) sink.complaint(complaint);
    hasComplained ||= Boolean(complaint);
  };

  let status: number;
  if (engine.core) {
    const files = { [path]: file, '/samples': { size: 0, read: () => 0, write } };
    const onActivity = (): void => tools.onProgress({ done: 0 });
    status = await runWasm(engine.core, {
      words: words('/samples').toSpliced(-1, 0, '-seekable', '0'),
      files,
      onLine,
      onActivity,
    });
  } else {
    const watch = { onLine, onOutput: write, onStart: tools.ownProgram };
    status = await spawnProgram(engine.program, ['-nostdin', ...words('pipe:1')], watch).finally(() =>
      tools.ownProgram?.(undefined),
    );
  }
  stream.flush();
  if (status !== 0 && !hasComplained) sink.complaint(`exit status ${status}`);
  return stream.format;
}
