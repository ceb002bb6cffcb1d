import type { Span } from '../tags/binary/source.js';
import { id3Size } from '../tags/id3/read.js';
import { findMpegStream, frameAt } from '../tags/mpeg/frames.js';
import type { ByteSource } from './types.js';

const WINDOW = 1 << 18;
/** Room for a run of frames to prove itself. */
const PROOF = 16_384;

/**
 * Where an MP3's run of frames is broken and later resumes. FFmpeg steps over most such places without a word. Bytes
 * after the last frame are no gap, and neither are the tags between files that were joined.
 */
export function mpegGaps(file: ByteSource, { start, end }: Span): number[] {
  const gaps: number[] = [];
  const window = new Uint8Array(WINDOW);
  let lostAt: number | undefined;
  for (let origin = start; origin < end;) {
    const bytes = window.subarray(0, file.read(window.subarray(0, Math.min(WINDOW, end - origin)), origin));
    const isLast = bytes.length < WINDOW;
    const limit = isLast ? bytes.length : WINDOW - PROOF;
    let at = 0;
    while (at < limit) {
      if (lostAt === undefined) {
        const size = frameAt(bytes, at)?.size || tagSize(bytes.subarray(at));
        if (size) at += size;
        else lostAt = origin + at;
      } else {
        const found = findMpegStream(bytes, at, false);
        at = found?.[0] ?? limit;
        if (found) gaps.push(lostAt);
        if (found) lostAt = undefined;
      }
    }
    if (isLast) break;
    origin += at;
  }
  return gaps;
}

const tagSize = (bytes: Uint8Array): number =>
  String.fromCharCode(...bytes.subarray(0, 3)) === 'TAG' ? 128 : id3Size(bytes);
