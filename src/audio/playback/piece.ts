import { ChardError } from '../../util/errors.js';
import { undecodable } from '../errors.js';
import { listen } from '../listen.js';
import { runFfmpeg } from '../run.js';
import type { AudioContext } from '../types.js';
import { placeAfter } from './join.js';
import type { Piece, PieceRequest } from './types.js';

/** In seconds. A decoder needs a run-up after a seek, and a resampler a run-out. */
const MARGIN = 1;
/** By how much a seek may miss, in seconds. */
const REACH = 0.25;
const TAIL_FRAMES = 256;

function wavOf(samples: Float32Array, rate: number, channels: number): File {
  const word = (text: string): number => new Uint32Array(new TextEncoder().encode(text).buffer)[0]!;
  const [size, frame, FLOATS] = [samples.byteLength, 4 * channels, 3];
  const header = Uint32Array.of(
    ...[word('RIFF'), 36 + size, word('WAVE'), word('fmt '), 16],
    ...[FLOATS | (channels << 16), rate, rate * frame, frame | (32 << 16), word('data'), size],
  );
  return new File([header, samples as Float32Array<ArrayBuffer>], 'piece.wav');
}

async function pack(context: AudioContext, input: File): Promise<Uint8Array<ArrayBuffer>> {
  const how = '-c:a flac -compression_level 0 -strict experimental -movflags empty_moov+default_base_moof'.split(' ');
  const words = (source: string, dest: string): string[] => ['-i', source, ...how, dest];
  const { status, log, output, dispose } = await runFfmpeg(context, { input, words, outputExtension: 'mp4' });
  try {
    if (status !== 0 || !output) throw undecodable(log.at(-1) ?? '');
    return new Uint8Array(await output.arrayBuffer());
  } finally {
    await dispose();
  }
}

/** Decodes a stretch of any file into a form that browsers play. `native` is its rate and channels, or 0. */
export async function decodePiece(
  context: AudioContext,
  file: Blob,
  native: { rate: number; channels: number },
  { from, seconds, tail }: PieceRequest,
): Promise<Piece> {
  const rate = native.rate % 11_025 === 0 ? 44_100 : 48_000;
  const channels = native.channels === 1 ? 1 : 2;
  // On a whole second, every piece is resampled in the same phase.
  const start = Math.max(0, Math.floor(from - MARGIN));
  const excerpt = { from: start, seconds: Math.ceil(from - start + seconds + MARGIN), rate, channels };
  const { problem, results } = await listen(context, file, { samples: {} }, excerpt);
  if (problem) throw new ChardError(problem);
  const decoded = results.samples!;
  const countOf = (time: number): number => Math.round(time * rate) * channels;
  const expected = countOf(from - start);
  const first = tail ? placeAfter(tail, decoded, { expected, reach: countOf(REACH), channels }) : expected;
  const samples = decoded.subarray(first, first + countOf(seconds));
  return {
    data: samples.length > 0 ? await pack(context, wavOf(samples, rate, channels)) : new Uint8Array(),
    seconds: samples.length / channels / rate,
    tail: samples.slice(-TAIL_FRAMES * channels),
  };
}
