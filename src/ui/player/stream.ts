import type { Piece, PieceRequest } from '../../audio/playback/types.js';

/** All in seconds. Together they stay under the 12 MB that Chromium lets a buffer of audio hold. */
const FIRST_PIECE = 3;
const PIECE = 8;
const AHEAD = 24;
const BEHIND = 4;

export interface Stream {
  /** Of the track, as far as it is known. */
  length: number;
  from: number;
  decode: (request: PieceRequest) => Promise<Piece>;
  signal: AbortSignal;
}

/** Resolves at the first of these events, or when the signal aborts. */
function next(target: EventTarget, events: string[], signal: AbortSignal): Promise<void> {
  const heard = new AbortController();
  return new Promise((resolve) => {
    const hear = (): void => (heard.abort(), resolve());
    for (const event of events) target.addEventListener(event, hear, { signal: heard.signal });
    signal.addEventListener('abort', hear, { signal: heard.signal });
    if (signal.aborted) hear();
  });
}

/**
 * Feeds the element a track that the browser cannot decode, a few seconds at a time. The element then plays, seeks
 * and ends as with a file. Resolves once the signal aborts, or after a seek to where the track has no more audio.
 */
export async function stream(audio: HTMLAudioElement, { length, from, decode, signal }: Stream): Promise<void> {
  const source = new MediaSource();
  audio.src = URL.createObjectURL(source);
  await next(source, ['sourceopen'], signal);
  if (signal.aborted) return;
  source.duration = length > 0 ? length : Infinity;
  const buffer = source.addSourceBuffer('audio/mp4; codecs="flac"');
  const updated = (): Promise<void> => next(buffer, ['updateend'], signal);

  // The buffer holds one stretch, which starts at `start` and is followed by `wanted`.
  let start = from;
  let wanted: PieceRequest = { from, seconds: FIRST_PIECE };
  let hasEnded = false;
  const now = (): number => (audio.readyState === audio.HAVE_NOTHING ? audio.currentTime || from : audio.currentTime);
  const hasJumped = (): boolean => now() < start - 0.01 || now() > wanted.from + 0.1;

  while (!signal.aborted) {
    if (hasJumped()) {
      [start, wanted, hasEnded] = [now(), { from: now(), seconds: FIRST_PIECE }, false];
      buffer.remove(0, Infinity);
      await updated();
    } else if (hasEnded || wanted.from > now() + AHEAD) {
      await next(audio, ['timeupdate', 'seeking'], signal);
    } else if (start < now() - BEHIND - PIECE) {
      buffer.remove(0, now() - BEHIND);
      await updated();
      if (!signal.aborted) start = buffer.buffered.length > 0 ? buffer.buffered.start(0) : wanted.from;
    } else {
      const piece = await decode(wanted);
      if (signal.aborted || hasJumped()) continue;
      if (piece.seconds === 0 && wanted.from === start) return;
      if (piece.seconds > 0) {
        buffer.timestampOffset = wanted.from;
        buffer.appendBuffer(piece.data);
        await updated();
      }
      // A short piece need not be the last: damage leaves holes. One more try tells.
      hasEnded = piece.seconds === 0;
      wanted = { from: wanted.from + piece.seconds, seconds: PIECE, tail: piece.tail };
      if (hasEnded && source.readyState === 'open') source.endOfStream();
    }
  }
}
