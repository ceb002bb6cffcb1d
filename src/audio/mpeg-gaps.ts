import type { Span } from '../tags/binary/source.js';
import { id3Size } from '../tags/id3/read.js';
import { findMpegStream, frameAt } from '../tags/mpeg/frames.js';
import type { ByteSource } from './types.js';

const WINDOW = 1 << 18;
/** Room for a run of frames to prove itself. */
const PROOF = 16_384;

export interface MpegGaps {
  /** Where the run of frames is broken and later resumes. The tags between files that were joined are no gap. */
  gaps: number[];
  /** The count of bytes after the last frame. It is negative when that frame is cut. */
  rest: number;
}

/** Walks an MP3's frames. FFmpeg steps over most breaks in them without a word. */
export function mpegGaps(file: ByteSource, { start, end }: Span): MpegGaps {
  const gaps: number[] = [];
  const window = new Uint8Array(WINDOW);
  let lostAt: number | undefined;
  let origin = start;
  while (origin < end) {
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
    origin += at;
    if (isLast) break;
  }
  return { gaps, rest: end - (lostAt ?? origin) };
}

const tagSize = (bytes: Uint8Array): number =>
  String.fromCharCode(...bytes.subarray(0, 3)) === 'TAG' ? 128 : id3Size(bytes);
