// Converts one file, and proves the result.
import { canRunPrograms, runFfmpeg, runProgram } from '../../audio/run.js';
import { findProgram } from '../../audio/ffmpeg/node.js';
import type { AudioContext, RunResult } from '../../audio/types.js';
import { msg, type Message } from '../../i18n/message.js';
import { inspect } from '../../tags/index.js';
import type { Inspection } from '../../tags/types.js';
import { ChardError, reasonOf } from '../../util/errors.js';
import { extension } from '../../util/path.js';
import { checkOutput, damaged, refuseDamaged, type Checking } from './check.js';
import { fillWords, isFfmpeg, type Encoder } from './encoder.js';

export interface Encoding extends Checking {
  encoder: Encoder;
  tmpdir?: string;
  /** FFmpeg copies the source's tags, those that Chard has no field for too. */
  keepsTags?: boolean;
}

/** A temporary file, which can be read until `dispose`. */
export interface Encoded {
  file: Blob;
  dispose(): Promise<void>;
}

const SAYS_WHAT_VIDEO = /^-(vn|map|vcodec|vf|c|codec|filter_complex|lavfi|\w+:v(:\d+)?)$/;
/** In bytes. A command that writes more, and far more than its source holds, is taken to be endless. */
const LEAST_LIMIT = 2e9;
const HOLDS_COVERS = ['.mp3', '.flac'];
const WHOLE_NAME = /^[\w=:-]*\$\{?source\}?$/;

/** FFmpeg would make a film of the cover, and fail or leave a video. Chard embeds the cover itself. */
function withoutFilm(words: string[], { extension }: Encoder, { hasPicture }: Inspection): string[] {
  if (!hasPicture || HOLDS_COVERS.includes(extension) || words.some((word) => SAYS_WHAT_VIDEO.test(word))) return words;
  return words.toSpliced(
    words.findLastIndex((word) => /\$\{?dest/.test(word)),
    0,
    '-vn',
  );
}

async function run(context: AudioContext, source: File, words: string[], encoding: Encoding): Promise<RunResult> {
  const [program = '', ...rest] = words;
  // A name within a longer word may be part of a script, as after `sh -c`. The program then gets a copy with a plain name.
  const isInScript = rest.some((word) => /\$\{?source/.test(word) && !WHOLE_NAME.test(word));
  const request = {
    words: (from: string, dest: string) => fillWords(rest, { source: from, dest }),
    input: isInScript ? Object.assign(source.slice(), { name: `source${extension(source.name)}` }) : source,
    outputExtension: encoding.encoder.extension.slice(1),
    tmpdir: encoding.tmpdir,
    maxBytes: Math.max(LEAST_LIMIT, source.size * 64),
  };
  if (!runsOnEngine(program)) return runProgram(program, request, encoding);
  const quiet = (from: string, dest: string): string[] => ['-loglevel', 'repeat+error', ...request.words(from, dest)];
  return runFfmpeg(context, { ...request, words: quiet }, encoding);
}

/** A path to FFmpeg names one build of it, which Node can start and a browser cannot. */
export function runsOnEngine(program: string): boolean {
  return isFfmpeg(program) && (!/[/\\]/.test(program) || !canRunPrograms() || !findProgram(program));
}

function failureOf(program: string, { status, log }: RunResult): Message {
  const detail = log.slice(-3).join(' ').trim();
  return status === 0
    ? msg('no-output', '{program} made no file. {detail}', { program, detail })
    : msg('encoder-failed', '{program} failed with status {status}. {detail}', { program, status, detail });
}

/** Throws, with the cause, unless the result decodes and is as long as the source. */
export async function encode(context: AudioContext, source: File, encoding: Encoding): Promise<Encoded> {
  const { encoder, takesOriginal, keepsTags = false } = encoding;
  const found = await inspect(source).catch((cause: unknown) => Promise.reject(damaged(reasonOf(cause))));
  const words = encoder.words(found.tags, keepsTags);
  const [program = ''] = words;
  const result = await run(
    context,
    source,
    runsOnEngine(program) ? withoutFilm(words, encoder, found) : words,
    encoding,
  );
  try {
    const { output, status, log } = result;
    const original = { file: source, found };
    if (status !== 0 || !output) {
      await refuseDamaged(context, original, encoding);
      throw new ChardError(failureOf(program, result));
    }
    // Only FFmpeg is known to keep silent about a sound file.
    const isDoubtful = !runsOnEngine(program) || log.length > 0;
    await checkOutput(
      context,
      original,
      output,
      { isDoubtful, mayBeLonger: encoder.isOwn && !takesOriginal },
      encoding,
    );
    return { file: output, dispose: () => result.dispose() };
  } catch (cause) {
    await result.dispose();
    throw cause;
  }
}
